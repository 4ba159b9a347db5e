import * as expressAdapter from 'structgate/express';
import * as koaAdapter from 'structgate/koa';
import { app as expressExample } from '../../examples/express-app';
import { app as koaExample } from '../../examples/koa-app';
import { expressShop } from '../../examples/shop/express-app';
import { koaShop } from '../../examples/shop/koa-app';

// No request is sent, so the shop needs no database.
test.each([
  ['the Express example', expressAdapter, expressExample],
  ['the Koa example', koaAdapter, koaExample],
  ['the Express shop', expressAdapter, expressShop()],
  ['the Koa shop', koaAdapter, koaShop()],
])('audit finds nothing in %s', (_, { audit, openapi }, app) => {
  expect(audit(app)).toEqual([]);
  expect(openapi(app, { info: { title: 'a', version: '1' } }).paths).not.toEqual({});
});
