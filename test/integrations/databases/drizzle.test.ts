import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { relations, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import {
  bigint,
  boolean,
  date,
  jsonb,
  numeric,
  pgTable,
  serial,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';
import pg from 'pg';
import { t } from 'structgate';
import { assertSent, post, validate } from './endpoint.ts';
import {
  connectionString,
  createHoliday,
  createOrder,
  HOLIDAY,
  NEW_ORDER,
  NewOrder,
  SENT_ORDER,
  stored,
  STORED_LINES,
  STORED_ORDER,
  summarize,
  SUMMARY,
} from './postgres.ts';

const orders = pgTable('orders', {
  id: bigint({ mode: 'bigint' }).primaryKey(),
  total: numeric({ precision: 20, scale: 2 }).notNull(),
  rate: numeric({ precision: 12, scale: 10 }).notNull(),
  paid: boolean().notNull(),
  dueOn: date('due_on').notNull(),
  placedAt: timestamp('placed_at', { withTimezone: true }).notNull(),
  packedAt: timestamp('packed_at').notNull(),
  tags: text().array().notNull(),
  address: jsonb().notNull(),
  note: text(),
  coupon: text(),
  pin: text().notNull(),
  risk: text().notNull().default('low'),
});
const lines = pgTable('lines', {
  id: serial().primaryKey(),
  orderId: bigint('order_id', { mode: 'bigint' }).notNull(),
  sku: text().notNull(),
  price: numeric({ precision: 10, scale: 2 }).notNull(),
});
const holidays = pgTable('holidays', { day: date({ mode: 'date' }).notNull() });

const db = drizzle(new pg.Pool({ connectionString, max: 1 }), {
  schema: {
    orders,
    lines,
    ordersRelations: relations(orders, ({ many }) => ({ lines: many(lines) })),
    linesRelations: relations(lines, ({ one }) => ({
      order: one(orders, { fields: [lines.orderId], references: [orders.id] }),
    })),
  },
});
after(() => db.$client.end());

const insertOrder = createOrder.handle(async ({ body }) => {
  const order = body.toObject();
  await db.insert(orders).values(order);
  await db.insert(lines).values(order.lines.map((line) => ({ ...line, orderId: order.id })));
  const row = await db.query.orders.findFirst({ with: { lines: { orderBy: lines.id } } });
  return row ?? assert.fail();
});

test('Drizzle stores an order, with a timestamp in UTC', async () => {
  await post(insertOrder, NEW_ORDER);
  assert.deepEqual(await stored('orders'), [STORED_ORDER]);
  assert.deepEqual(await stored('lines'), STORED_LINES);
});

test("Drizzle's row is sent", async () => {
  // Drizzle reads a relation as JSON, so these strings were numbers on the way.
  const related = [
    { sku: 'A', price: '19.9' },
    { sku: 'B', price: '5' },
  ];
  assertSent(await post(insertOrder, NEW_ORDER), { ...SENT_ORDER, lines: related });
});

test('Drizzle rounds the long numbers of a relation', async () => {
  await post(insertOrder, NEW_ORDER);
  const line = await db.query.lines.findFirst({ with: { order: true } });
  assert.equal(line?.order.id, 9007199254740992n);
  assert.equal(line.order.total, '123456789012345680');
});

test("Drizzle's aggregates are sent", async () => {
  await post(insertOrder, NEW_ORDER);
  const endpoint = summarize.handle(async () => {
    // All three are really strings.
    const [row] = await db
      .select({
        count: sql<number>`count(*)`,
        sum: sql<string>`sum(price)`,
        average: sql<number>`avg(price)`,
      })
      .from(lines);
    return row ?? assert.fail();
  });
  assertSent(await post(endpoint), SUMMARY);
});

test("Drizzle's times in the mode 'string' are sent as RFC 3339", async () => {
  await post(insertOrder, NEW_ORDER);
  const times = pgTable('orders', {
    placedAt: timestamp('placed_at', { mode: 'string', withTimezone: true }).notNull(),
    packedAt: timestamp('packed_at', { mode: 'string' }).notNull(),
  });
  const { placedAt, packedAt } = SENT_ORDER;
  for (const time of [t.datetime(), t.string().isoDateTime()]) {
    const guard = validate(
      {},
      { responses: { 200: t.array(t.object({ placedAt: time, packedAt: time })) } },
    );
    assertSent(await post(guard.handle(() => db.select().from(times))), [{ placedAt, packedAt }]);
  }
});

test("Drizzle stores a t.date() on its day, in the mode 'date'", async () => {
  const endpoint = createHoliday.handle(async ({ body }) => {
    const [row] = await db.insert(holidays).values(body.toObject()).returning();
    return row ?? assert.fail();
  });
  const response = await post(endpoint, HOLIDAY);
  assert.deepEqual(await stored('holidays'), [HOLIDAY]);
  assertSent(response, HOLIDAY);
});

test("Drizzle fills a JSON column through a struct's toJSON without toObject()", async () => {
  const order = NewOrder.parse(NEW_ORDER);
  await db.insert(orders).values({ ...order.toObject(), address: order.address });
  assert.deepEqual(await stored('orders'), [{ ...STORED_ORDER, address: '{"zip_code": "1010"}' }]);
});
