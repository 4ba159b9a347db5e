// Serves one small route on loopback: a registration that returns a user, a list of 20 rows, or an order.
import { Struct, t } from '../dist/core/index.js';
import { byHand } from './by-hand.mjs';
import { structs } from './contenders/structgate.mjs';
import { report } from './load.mjs';
import { members } from './workloads.mjs';

const { framework, guard, workload } = JSON.parse(process.argv[2]);
const load = async (name) => (await import(name)).default;

const { Register, Order } = structs(true);
const User = Struct({ id: t.int(), email: t.string(), fullName: t.string(), age: t.int() });

const { method, path, sources, status, schema, handler } = {
  register: {
    method: 'post',
    path: '/',
    sources: { body: Register },
    status: 201,
    schema: User,
    handler: async ({ body }) => ({
      id: 1,
      email: body.email,
      fullName: body.fullName ?? body.full_name,
      age: body.age,
      hash: 'x',
    }),
  },
  list: {
    method: 'get',
    path: '/teams/:id/members',
    sources: {
      params: t.object({ id: t.int().min(1) }),
      query: t.object({ page: t.int().min(1), limit: t.int().min(1).max(100) }),
    },
    status: 200,
    schema: t.array(User),
    handler: async ({ params, query }) => members(params.id + query.page, query.limit),
  },
  order: {
    method: 'post',
    path: '/',
    sources: { body: Order },
    status: 201,
    schema: Order,
    handler: async ({ body }) => body.toObject?.() ?? body,
  },
}[workload];

async function routeOr(empty) {
  if (guard === 'empty') return empty;
  if (guard === 'by hand') return byHand(sources, status, schema, handler);
  const { validate } = await import(`../dist/adapters/${framework}/index.js`);
  return validate(sources, { responses: { [status]: schema } }).handle(handler);
}

const SERVERS = {
  async express() {
    const route = await routeOr((_req, res) => res.status(status).end());
    return (await load('express'))()[method](path, route);
  },

  async koa() {
    const [Koa, Router] = [await load('koa'), await load('@koa/router')];
    const route = await routeOr((ctx) => Object.assign(ctx, { body: null, status }));
    return new Koa().use(new Router()[method](path, route).routes());
  },

  async fastify() {
    const described = (type, io) => type?.toJSONSchema({ io, target: 'draft-07' });
    const request = Object.entries(sources).map(([name, type]) => [name, described(type, 'input')]);
    const response = { [status]: described(schema, 'output') };
    const app = (await load('fastify'))()[method](
      path,
      { schema: { ...Object.fromEntries(request), response } },
      (input, reply) => (reply.code(status), handler(input)),
    );
    await app.ready();
    return app.server;
  },
};

const server = (await SERVERS[framework]()).listen(0, '127.0.0.1', () => report(server));
