import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { PrismaPg } from '@prisma/adapter-pg';
import { Struct, t } from 'structgate';
import { assertSent, post } from './endpoint.ts';
import { PrismaClient } from './generated/client.ts';
import {
  connectionString,
  createHoliday,
  createOrder,
  HOLIDAY,
  NEW_ORDER,
  SENT_ORDER,
  stored,
  STORED_LINES,
  STORED_ORDER,
  summarize,
  SUMMARY,
} from './postgres.ts';

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString, max: 1 }) });
after(() => prisma.$disconnect());

const insertOrder = createOrder.handle(({ body }) => {
  const { lines, dueOn, ...order } = body.toObject();
  return prisma.order.create({
    data: { ...order, dueOn: new Date(dueOn), lines: { create: lines } },
    include: { lines: { orderBy: { id: 'asc' } } },
  });
});

test('Prisma stores an order, with a timestamp in UTC', async () => {
  await post(insertOrder, NEW_ORDER);
  assert.deepEqual(await stored('orders'), [STORED_ORDER]);
  assert.deepEqual(await stored('lines'), STORED_LINES);
});

test("Prisma's row is sent", async () => {
  assertSent(await post(insertOrder, NEW_ORDER), SENT_ORDER);
});

test("Prisma's aggregates are sent", async () => {
  await post(insertOrder, NEW_ORDER);
  const endpoint = summarize.handle(async () => {
    // A raw query's type is the user's word. These are really a bigint and two Decimals.
    const [row] = await prisma.$queryRaw<[{ count: number; sum: string; average: number }]>`
      select count(*), sum(price), avg(price) as average from lines`;
    return row;
  });
  assertSent(await post(endpoint), SUMMARY);
});

test('Prisma stores a t.date() on its day', async () => {
  const endpoint = createHoliday.handle(({ body }) =>
    prisma.holiday.create({ data: body.toObject() }),
  );
  const response = await post(endpoint, HOLIDAY);
  assert.deepEqual(await stored('holidays'), [HOLIDAY]);
  assertSent(response, HOLIDAY);
});

test('Prisma rejects the text of an isoDate(), although it compiles', async () => {
  await assert.rejects(prisma.holiday.create({ data: HOLIDAY }), /Expected ISO-8601 DateTime/);
});

test("Prisma's update skips a secret without toObject()", async () => {
  class Change extends Struct({ note: t.string(), pin: t.string().secret() }) {}
  const change = new Change({ note: 'new', pin: '9999' });
  const where = { id: BigInt(NEW_ORDER.id) };
  await post(insertOrder, NEW_ORDER);

  await prisma.order.update({ where, data: change });
  assert.deepEqual(await stored('orders'), [{ ...STORED_ORDER, note: 'new' }]);

  await prisma.order.update({ where, data: change.toObject() });
  assert.deepEqual(await stored('orders'), [{ ...STORED_ORDER, note: 'new', pin: '9999' }]);
});
