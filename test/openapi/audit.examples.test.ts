import * as expressAdapter from 'structgate/express';
import * as koaAdapter from 'structgate/koa';
import { app as expressExample } from '../../examples/express-app';
import { app as koaExample } from '../../examples/koa-app';

test.each([
  ['the Express example', expressAdapter, expressExample],
  ['the Koa example', koaAdapter, koaExample],
])('audit finds nothing in %s', (_, { audit, openapi }, app) => {
  expect(audit(app)).toEqual([]);
  expect(openapi(app, { info: { title: 'a', version: '1' } }).paths).not.toEqual({});
});
