import express from 'express';
import { problem } from 'structgate';
import { docs, problemHandler } from 'structgate/express';
import { orderRoutes } from './orders/routes';
import { pictureRoutes } from './products/picture-routes';
import { productRoutes } from './products/routes';
import { userRoutes } from './users/routes';

export const app = express();

app.use(docs(app, { info: { title: 'Shop', version: '1.0.0' }, stableNames: true }));

app.use(userRoutes);
app.use('/products', productRoutes, pictureRoutes);
app.use('/orders', orderRoutes);

app.use(() => {
  throw problem(404, 'There is no such route.');
});

// Express's own handler would send the stack trace, unless NODE_ENV is production.
app.use(problemHandler({ onServerError: (error) => console.error(error) }));
