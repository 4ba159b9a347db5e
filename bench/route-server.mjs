// Serves one whole route on loopback: it checks an order, has a plain copy for a database, and responds with it.
import { structs } from './contenders/structgate.mjs';
import { report } from './load.mjs';

const { framework, guard } = JSON.parse(process.argv[2]);
const load = async (name) => (await import(name)).default;
const { Order } = structs(true);
const zod = async () => (await import('./contenders/zod.mjs')).schemas({ compiled: true }).order;

const database = {};
const store = (row) => (database.last = row);

async function ourRoute(respond) {
  const { validate } = await import(`../dist/adapters/${framework}/index.js`);
  return guard === 'handle'
    ? [validate(Order, { responses: { 201: Order } }).handle(({ body }) => store(body.toObject()))]
    : [validate(Order), respond];
}

const SERVERS = {
  async express() {
    const express = await load('express');
    const order = guard === 'parser + Zod' && (await zod());
    const route = order
      ? [express.json(), (req, res) => res.status(201).json(store(order.parse(req.body)))]
      : await ourRoute((req, res) => {
          store(req.dto.body.toObject());
          res.status(201).json(req.dto.body);
        });
    return express().post('/', ...route);
  },

  async koa() {
    const [Koa, Router] = [await load('koa'), await load('@koa/router')];
    const order = guard === 'parser + Zod' && (await zod());
    const respond = (ctx, body) => Object.assign(ctx, { status: 201, body });
    const route = order
      ? [
          (await import('@koa/bodyparser')).bodyParser(),
          (ctx) => respond(ctx, store(order.parse(ctx.request.body))),
        ]
      : await ourRoute((ctx) => {
          store(ctx.state.dto.body.toObject());
          respond(ctx, ctx.state.dto.body);
        });
    return new Koa().use(new Router().post('/', ...route).routes());
  },

  async fastify() {
    const [body, created] = ['input', 'output'].map((io) =>
      Order.toJSONSchema({ io, target: 'draft-07' }),
    );
    const app = (await load('fastify'))().post(
      '/',
      { schema: { body, response: { 201: created } } },
      (request, reply) => reply.code(201).send(store(request.body)),
    );
    await app.ready();
    return app.server;
  },
};

const server = (await SERVERS[framework]()).listen(0, '127.0.0.1', () => report(server));
