import express, { type Express } from 'express';
import createError from 'http-errors';
import { createValidate, problemHandler } from 'structgate/express';
import type { Store } from './store';
import { NewProduct, ProductId, ProductPatch, ProductQuery, Purchase } from './structs';

export function expressShop(store: Store): Express {
  const app = express();
  const validate = createValidate({
    strict: true,
    context: (req) => ({ store, caller: store.callerFor(req.headers.authorization) }),
  });

  app.get('/products', validate({ query: ProductQuery }), (req, res) => {
    res.json(store.list(req.dto.query));
  });

  app.post('/products', validate(NewProduct), (req, res) => {
    res.status(201).json(store.add(req.dto.body.toObject()));
  });

  app.patch('/products/:id', validate({ params: ProductId, body: ProductPatch }), (req, res) => {
    const product = store.update(req.dto.params.id, req.dto.body.toObject());
    if (!product) throw createError(404, 'There is no such product.');
    res.json(product);
  });

  app.post('/purchases', validate(Purchase), (req, res) => {
    res.status(201).json(req.dto.body);
  });

  return app.use(problemHandler());
}
