import Router from '@koa/router';
import express5 from 'express';
import express4 from 'express4';
import Koa3 from 'koa';
import Koa2 from 'koa2';
import * as expressAdapter from 'structgate/express';
import * as koaAdapter from 'structgate/koa';

const onExpress = (name, express) => ({
  name,
  ...expressAdapter,
  optionalId: name === 'Express 4' ? '/:id?' : '{/:id}',
  router: () => express.Router({ mergeParams: true }),
  mount: (parent, path, child) => parent.use(path, child),
  appOf: (before, router) => {
    const app = express().set('env', 'test');
    for (const middleware of [...before(app), router]) app.use(middleware);
    return { app, listener: app };
  },
});

const onKoa = (name, Koa) => ({
  name,
  ...koaAdapter,
  optionalId: '{/:id}',
  router: () => new Router(),
  mount: (parent, path, child) => parent.use(path, child.routes()),
  appOf: (before, router) => {
    const app = new Koa();
    for (const middleware of [...before(app), router.routes()]) app.use(middleware);
    return { app, listener: app.callback() };
  },
});

/** Each framework's way to nest routers. */
export const routerKits = [
  onExpress('Express 4', express4),
  onExpress('Express 5', express5),
  onKoa('Koa 2', Koa2),
  onKoa('Koa 3', Koa3),
];
