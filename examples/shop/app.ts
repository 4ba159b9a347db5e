import express from 'express';
import { problem } from 'structgate';
import { docs, problemHandler } from 'structgate/express';
import { orderRoutes } from './orders/routes.ts';
import { pictureRoutes } from './products/picture-routes.ts';
import { productRoutes } from './products/routes.ts';
import { userRoutes } from './users/routes.ts';

export const app = express();

const info = { title: 'Shop', version: '1.0.0', license: { name: 'MIT', identifier: 'MIT' } };
app.use(docs(app, { info, stableNames: true }));

app.use(userRoutes);
app.use('/products', productRoutes, pictureRoutes);
app.use('/orders', orderRoutes);

app.use(() => {
  throw problem(404, 'There is no such route.');
});

// Express's own handler would send the stack trace, unless NODE_ENV is production.
app.use(problemHandler({ onServerError: (error) => console.error(error) }));
