import { desc, eq } from 'drizzle-orm';
import { Router } from 'express';
import { Problem, response, sse } from 'structgate';
import { db } from '../database/client';
import { orders } from '../database/tables';
import { offsetOf, PageQuery } from '../pagination';
import { admin, signedIn } from '../users/sessions';
import { validate } from '../validate';
import { placedOrders, placeOrder } from './place-order';
import { NewOrder, Order, OrderPage } from './structs';

export const orderRoutes = Router();

orderRoutes.post(
  '/',
  validate({ auth: signedIn, body: NewOrder }, { responses: { 201: Order, 409: Problem } }).handle(
    ({ auth: user, body }) => placeOrder(user.id, body),
  ),
);

orderRoutes.get(
  '/',
  validate({ auth: signedIn, query: PageQuery }, { responses: { 200: OrderPage } }).handle(
    async ({ auth: user, query }) => {
      const isOwn = eq(orders.userId, user.id);
      const items = await db
        .select()
        .from(orders)
        .where(isOwn)
        .orderBy(desc(orders.id))
        .limit(query.size)
        .offset(offsetOf(query));
      return { items, total: await db.$count(orders, isOwn) };
    },
  ),
);

orderRoutes.get(
  '/events',
  validate(
    { auth: admin },
    { responses: { 200: response(Order, { type: 'text/event-stream' }) } },
  ).handle(async function* ({ signal }) {
    for await (const order of placedOrders(signal)) {
      yield sse(order, { event: 'placed', id: order.id });
    }
  }),
);
