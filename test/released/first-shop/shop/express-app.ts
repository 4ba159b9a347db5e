import express, { type Express } from 'express';
import { createValidate, problemHandler } from 'structgate/express';
import { contextFor } from './context';
import type { Database } from './database';
import * as endpoints from './endpoints';
import * as routes from './routes';

export function expressShop(db: Database): Express {
  const app = express();
  const validate = createValidate({ strict: true, strictResponses: true, context: contextFor(db) });

  app.get('/products', validate(...routes.list).handle(endpoints.list));
  app.post('/products', validate(...routes.create).handle(endpoints.create));
  app.patch('/products/:id', validate(...routes.change).handle(endpoints.change));
  app.post('/purchases', validate(...routes.purchase).handle(endpoints.purchase));
  app.put('/products/:id/picture', validate(...routes.setPicture).handle(endpoints.setPicture));
  app.post('/webhooks/payments', validate(...routes.paymentEvent).handle(endpoints.paymentEvent));

  return app.use(problemHandler());
}
