import Router from '@koa/router';
import Koa from 'koa';
import { createValidate, problemHandler } from 'structgate/koa';
import { contextFor } from './context';
import type { Database } from './database';
import * as endpoints from './endpoints';
import * as routes from './routes';

export function koaShop(db: Database): Koa {
  const router = new Router();
  const validate = createValidate({ strict: true, strictResponses: true, context: contextFor(db) });

  router.get('/products', validate(...routes.list).handle(endpoints.list));
  router.post('/products', validate(...routes.create).handle(endpoints.create));
  router.patch('/products/:id', validate(...routes.change).handle(endpoints.change));
  router.post('/purchases', validate(...routes.purchase).handle(endpoints.purchase));
  router.put('/products/:id/picture', validate(...routes.setPicture).handle(endpoints.setPicture));
  router.post(
    '/webhooks/payments',
    validate(...routes.paymentEvent).handle(endpoints.paymentEvent),
  );

  const app = new Koa();
  app.use(problemHandler()).use(router.routes());
  return app;
}
