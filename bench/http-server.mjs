// Serves one guarded route on loopback.
import { report } from './load.mjs';
import { CURRENCIES, STATUSES, ZIP } from './workloads.mjs';

const { framework, guard, workload: schema } = JSON.parse(process.argv[2]);
const load = async (name) => (await import(name)).default;

async function structgate() {
  const { validate } = await import(`../dist/adapters/${framework}/index.js`);
  const { Register, Order } = (await import('./contenders/structgate.mjs')).structs(true);
  return validate({ register: Register, order: Order }[schema]);
}

const zod = async () => (await import('./contenders/zod.mjs')).schemas({ compiled: true })[schema];

async function expressValidator() {
  const { body, checkExact, validationResult } = await import('express-validator');
  const text = (field, min = 1, max) => body(field).isString().isLength({ min, max });
  const chains = {
    register: () => [
      body('email').isEmail(),
      text('password', 8, 50),
      text('full_name'),
      body('age').isInt({ min: 13, max: 120 }),
    ],
    order: () => [
      body('id').isUUID(),
      body('status').isIn(STATUSES),
      body('currency').isIn(CURRENCIES),
      body('placedAt').isISO8601().toDate(),
      text('customer.name'),
      body('customer.email').isEmail(),
      text('shipping.street'),
      text('shipping.city'),
      body('shipping.zip').matches(ZIP),
      text('items.*.sku', 1, 32),
      body('items.*.quantity').isInt({ min: 1 }),
      body('items.*.price').isFloat({ min: 0 }),
    ],
  };
  return [
    checkExact(chains[schema]()),
    (req, res, next) => (validationResult(req).isEmpty() ? next() : res.sendStatus(422)),
  ];
}

async function celebrate() {
  const { schemas, preferences } = await import('./contenders/joi.mjs');
  return (await import('celebrate')).celebrate({ body: schemas[schema] }, preferences);
}

async function expressApp() {
  const express = await load('express');
  const guards = {
    parser: () => [express.json()],
    structgate: async () => [await structgate()],
    'parser + structgate': async () => [express.json(), await structgate()],
    'parser + express-zod-safe': async () => [
      express.json(),
      (await load('express-zod-safe'))({ body: await zod() }),
    ],
    'parser + celebrate': async () => [express.json(), await celebrate()],
    'parser + express-validator': async () => [express.json(), await expressValidator()],
  };
  return express().post('/', ...(await guards[guard]()), (_req, res) =>
    res.status(201).json({ ok: true }),
  );
}

async function koaApp() {
  const [Koa, Router, { bodyParser }] = [
    await load('koa'),
    await load('@koa/router'),
    await import('@koa/bodyparser'),
  ];
  const guards = {
    parser: () => [bodyParser()],
    structgate: async () => [await structgate()],
    'parser + structgate': async () => [bodyParser(), await structgate()],
  };
  const router = new Router().post('/', ...(await guards[guard]()), (ctx) => {
    ctx.status = 201;
    ctx.body = { ok: true };
  });
  return new Koa().use(router.routes());
}

const app = await (framework === 'express' ? expressApp() : koaApp());
const server = app.listen(0, '127.0.0.1', () => report(server));
