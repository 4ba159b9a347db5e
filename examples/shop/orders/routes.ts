import { desc, eq } from 'drizzle-orm';
import { Router } from 'express';
import { Problem, problem, response, sse, t } from 'structgate';
import { loader } from 'structgate/express';
import { db } from '../database/client.ts';
import { orders } from '../database/tables.ts';
import { offsetOf, PageQuery } from '../pagination.ts';
import { admin, signedIn } from '../users/sessions.ts';
import { validate } from '../validate.ts';
import { placedOrders, placeOrder } from './place-order.ts';
import { NewOrder, Order, OrderPage } from './structs.ts';

/** Gives a route the row for its `:id`, if the user has placed that order or is an admin. */
const order = loader(
  { auth: signedIn, params: { id: t.int().min(1).bits(32) } },
  async ({ auth: user, params }) => {
    const [row] = await db.select().from(orders).where(eq(orders.id, params.id));
    if (!row) return problem(404, 'There is no such order.');
    return row.userId === user.id || user.role === 'admin'
      ? row
      : problem(403, 'This is not your order.');
  },
  { responses: { 403: Problem, 404: Problem } },
);

export const orderRoutes = Router();

orderRoutes.post(
  '/',
  validate(
    { auth: signedIn, body: NewOrder },
    {
      responses: { 201: Order, 409: Problem },
      openapi: { operationId: 'placeOrder', summary: 'Place an order' },
    },
  ).handle(({ auth: user, body }) => placeOrder(user.id, body)),
);

orderRoutes.get(
  '/',
  validate(
    { auth: signedIn, query: PageQuery },
    {
      responses: { 200: OrderPage },
      openapi: { operationId: 'listOrders', summary: 'List your orders' },
    },
  ).handle(async ({ auth: user, query }) => {
    const isOwn = eq(orders.userId, user.id);
    const items = await db
      .select()
      .from(orders)
      .where(isOwn)
      .orderBy(desc(orders.id))
      .limit(query.size)
      .offset(offsetOf(query));
    return { items, total: await db.$count(orders, isOwn) };
  }),
);

orderRoutes.get(
  '/events',
  validate(
    { auth: admin },
    {
      responses: { 200: response(Order, { type: 'text/event-stream' }) },
      openapi: { operationId: 'watchOrders', summary: 'Get an event for each new order' },
    },
  ).handle(async function* ({ signal }) {
    for await (const row of placedOrders(signal)) {
      yield sse(row, { event: 'placed', id: row.id });
    }
  }),
);

// After `/events`, which it would match too.
orderRoutes.get(
  '/:id',
  validate(
    { order },
    { responses: { 200: Order }, openapi: { operationId: 'getOrder', summary: 'Show an order' } },
  ).handle(({ order }) => order),
);
