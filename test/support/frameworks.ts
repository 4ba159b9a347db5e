import { bodyParser } from '@koa/bodyparser';
import koaMulter from '@koa/multer';
import Router from '@koa/router';
import express5 from 'express';
import express4 from 'express4';
import Koa3 from 'koa';
import { koaBody } from 'koa-body';
import Koa2 from 'koa2';
import multer from 'multer';
import * as expressAdapter from 'structgate/express';
import * as koaAdapter from 'structgate/koa';
import request from 'supertest';
import { ExpressExchange } from '../../src/adapters/express/exchange';
import { KoaExchange } from '../../src/adapters/koa/exchange';

/** What a handler saw, in the same words for every framework. */
function served(app, listener, seen, errors) {
  return { app, listener, seen, errors, http: request(listener), dto: () => seen.at(-1)?.dto };
}

const onExpress = (name, express) => ({
  name,
  isKoa: false,
  exchangeOf: (req) => new ExpressExchange(req, req.res),
  ...expressAdapter,
  wildcard: name === 'Express 4' ? '/:rest(*)' : '/*rest',
  parsers: {
    none: [],
    usual: [express.json(), express.urlencoded({ extended: true })],
    flat: [express.json({ strict: false }), express.urlencoded({ extended: false })],
    raw: [express.raw({ type: '*/*' })],
    text: [express.text({ type: '*/*' })],
  },
  uploaders: { multer: (options) => multer(options).any() },
  multer,
  /** A handler that sends JSON by the framework's own means. */
  sending:
    (value, status = 200) =>
    (_req, res) =>
      res.status(status).json(value),
  /** These take the arguments that an endpoint's function gets after its input. */
  setStatus: (status, _req, res) => void res.status(status),
  setHeader: (header, value, _req, res) => void res.setHeader(header, value),
  /** Middleware that calls `act` with Node's request, the object that holds `body`, and Node's response. */
  step: (act) => (req, res, next) =>
    Promise.resolve()
      .then(() => act(req, req, res))
      .then(() => next(), next),
  serve: (middleware, { path = '/', handlesProblems = false } = {}) => {
    const [app, seen, errors] = [express().set('env', 'test'), [], []];
    app.all(path, middleware.flat(), (req, res) => {
      seen.push({ dto: req.dto, shared: res.locals.dto, body: req.body, subject: req });
      res.status(204).end();
    });
    if (handlesProblems) app.use(expressAdapter.problemHandler({ ...Object(handlesProblems) }));
    app.use((error, _req, _res, next) => next(errors.push(error) && error));
    return served(app, app, seen, errors);
  },
});

const onKoa = (name, Koa) => ({
  name,
  isKoa: true,
  exchangeOf: (ctx) => new KoaExchange(ctx),
  ...koaAdapter,
  wildcard: '/*rest',
  parsers: { none: [], usual: [bodyParser()], 'koa-body': [koaBody()] },
  uploaders: {
    '@koa/multer': (options) => koaMulter(options).any(),
    'koa-body': ({ dest, limits } = {}) =>
      koaBody({
        multipart: true,
        formidable: {
          uploadDir: dest,
          maxFileSize: limits?.fileSize ?? 1e6,
          allowEmptyFiles: true,
          minFileSize: 0,
          onPart: (part, handle) =>
            handle(Object.assign(part, part.originalFilename === null && { mimetype: null })),
        },
      }),
  },
  multer: koaMulter,
  sending:
    (body, status = 200) =>
    (ctx) =>
      void Object.assign(ctx, { status, body }),
  setStatus: (status, ctx) => void (ctx.status = status),
  setHeader: (header, value, ctx) => void ctx.set(header, value),
  step: (act) => async (ctx, next) => {
    await act(ctx.req, ctx.request, ctx.res);
    await next();
  },
  serve: (middleware, { path = '/', handlesProblems = false } = {}) => {
    const [app, seen, errors] = [new Koa(), [], []];
    const router = new Router().all(path, ...middleware.flat(), (ctx) => {
      seen.push({
        dto: ctx.state.dto,
        shared: ctx.state.dto,
        body: ctx.request.body,
        subject: ctx,
      });
      ctx.status = 204;
    });
    if (handlesProblems) app.use(koaAdapter.problemHandler({ ...Object(handlesProblems) }));
    app.use(router.routes()).on('error', (error) => errors.push(error));
    return served(app, app.callback(), seen, errors);
  },
});

export const frameworks = [
  onExpress('Express 4', express4),
  onExpress('Express 5', express5),
  onKoa('Koa 2', Koa2),
  onKoa('Koa 3', Koa3),
];

/** An answer's errors as `'body items[1].price too_small'`. */
export const errorsOf = (response) =>
  response.body.errors?.map((error) => `${error.in} ${error.field} ${error.code}`);

/** Posts bytes as they are. */
export const post = (app, type, body, headers = {}) =>
  app.http
    .post('/')
    .set({ ...headers, ...(type && { 'Content-Type': type }) })
    .serialize((bytes) => bytes)
    .send(Buffer.from(body));

export const FORM = 'application/x-www-form-urlencoded';
export const JSON_TYPE = 'application/json';
