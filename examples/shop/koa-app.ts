import Router from '@koa/router';
import Koa from 'koa';
import { createValidate, problemHandler } from 'structgate/koa';
import type { Store } from './store';
import { NewProduct, ProductId, ProductPatch, ProductQuery, Purchase } from './structs';

export function koaShop(store: Store): Koa {
  const router = new Router();
  const validate = createValidate({
    strict: true,
    context: (ctx) => ({ store, caller: store.callerFor(ctx.headers.authorization) }),
  });

  router.get('/products', validate({ query: ProductQuery }), (ctx) => {
    ctx.body = store.list(ctx.state.dto.query);
  });

  router.post('/products', validate(NewProduct), (ctx) => {
    ctx.status = 201;
    ctx.body = store.add(ctx.state.dto.body.toObject());
  });

  router.patch('/products/:id', validate({ params: ProductId, body: ProductPatch }), (ctx) => {
    const { params, body } = ctx.state.dto;
    ctx.body =
      store.update(params.id, body.toObject()) ?? ctx.throw(404, 'There is no such product.');
  });

  router.post('/purchases', validate(Purchase), (ctx) => {
    ctx.status = 201;
    ctx.body = ctx.state.dto.body;
  });

  const app = new Koa();
  app.use(problemHandler()).use(router.routes());
  return app;
}
