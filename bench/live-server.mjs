// Serves a route of a live app on loopback. It parses an order, and sends it back with a key that no schema declares.
import { structs } from './contenders/structgate.mjs';
import { report } from './load.mjs';

const { framework, guard: variant } = JSON.parse(process.argv[2]);
const load = async (name) => (await import(name)).default;
const { Order } = structs(true);
const { dryRun, validate } = await import(`../dist/adapters/${framework}/index.js`);

const responses = { 200: Order };
const filtering = validate(Order, { responses, filterResponses: true });
const ignore = () => undefined;
const middleware = {
  plain: [],
  guard: [validate(Order)],
  'dryRun of the guard': [dryRun(validate(Order), ignore)],
  'guard + filterResponses': [filtering],
  'dryRun of both': [dryRun(filtering, ignore)],
}[variant];

let row;
/** As a database would give it. The orders differ only in their values. */
const rowFor = (body) => (row ??= { ...Order.parse(body).toObject(), hash: 'x1' });

const SERVERS = {
  async express() {
    const express = await load('express');
    const parser = express.json({ limit: '1mb' });
    return express().post('/', parser, ...middleware, (req, res) => res.json(rowFor(req.body)));
  },

  async koa() {
    const [Koa, Router] = [await load('koa'), await load('@koa/router')];
    const parser = (await import('@koa/bodyparser')).bodyParser();
    const handler = (ctx) => (ctx.body = rowFor(ctx.request.body));
    return new Koa().use(new Router().post('/', parser, ...middleware, handler).routes());
  },
};

const server = (await SERVERS[framework]()).listen(0, '127.0.0.1', () => report(server));
