import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { inspect } from 'node:util';
import { CamelCasePlugin, Kysely, PostgresDialect, type ColumnType, type Generated } from 'kysely';
import { jsonArrayFrom } from 'kysely/helpers/postgres';
import pg from 'pg';
import { Struct, t } from 'structgate';
import { assertSent, post, validate } from './endpoint.ts';
import {
  connectionString,
  createHoliday,
  createOrder,
  HOLIDAY,
  LOCAL_HOLIDAY,
  LOCAL_PACKED_AT,
  NEW_ORDER,
  SENT_ORDER,
  stored,
  STORED_LINES,
  STORED_ORDER,
  summarize,
  SUMMARY,
} from './postgres.ts';

// Kysely converts no value, so these are the tests of pg too.
type Int8 = ColumnType<string, bigint | string>;
type Day = ColumnType<Date, Date | string>;

interface Database {
  orders: {
    id: Int8;
    total: string;
    rate: string;
    paid: boolean;
    dueOn: Day;
    placedAt: Date;
    packedAt: Date;
    tags: string[];
    address: { zipCode: string };
    note: string | null;
    coupon: string | null;
    pin: string;
    risk: Generated<string>;
  };
  lines: { id: Generated<number>; orderId: Int8; sku: string; price: string };
  holidays: { day: Day };
}

const pool = new pg.Pool({ connectionString, max: 1 });
const db = new Kysely<Database>({
  dialect: new PostgresDialect({ pool }),
  plugins: [new CamelCasePlugin()],
});
after(() => db.destroy());

const insertOrder = createOrder.handle(async ({ body }) => {
  const { lines, ...order } = body.toObject();
  await db.insertInto('orders').values(order).execute();
  await db
    .insertInto('lines')
    .values(lines.map((line) => ({ ...line, orderId: order.id })))
    .execute();
  // The lines come as JSON, in which a price is a number.
  return db
    .selectFrom('orders')
    .selectAll()
    .select(jsonArrayFrom(db.selectFrom('lines').selectAll().orderBy('id')).as('lines'))
    .executeTakeFirstOrThrow();
});

test('Kysely stores an order, with a timestamp in local time', async () => {
  await post(insertOrder, NEW_ORDER);
  assert.deepEqual(await stored('orders'), [{ ...STORED_ORDER, packed_at: LOCAL_PACKED_AT }]);
  assert.deepEqual(await stored('lines'), STORED_LINES);
});

test("Kysely's row is sent", async () => {
  assertSent(await post(insertOrder, NEW_ORDER), SENT_ORDER);
});

test("Kysely's aggregates are sent", async () => {
  await post(insertOrder, NEW_ORDER);
  // All three are really strings.
  const endpoint = summarize.handle(() =>
    db
      .selectFrom('lines')
      .select(({ fn }) => [
        fn.countAll<number>().as('count'),
        fn.sum<string>('price').as('sum'),
        fn.avg<number>('price').as('average'),
      ])
      .executeTakeFirstOrThrow(),
  );
  assertSent(await post(endpoint), SUMMARY);
});

test('Kysely stores a t.date() one day early west of Greenwich', async () => {
  const endpoint = createHoliday.handle(({ body }) =>
    db.insertInto('holidays').values(body.toObject()).returningAll().executeTakeFirstOrThrow(),
  );
  const response = await post(endpoint, HOLIDAY);
  assert.deepEqual(await stored('holidays'), [LOCAL_HOLIDAY]);
  assertSent(response, LOCAL_HOLIDAY);
});

test("pg's row is read by property names, not by column names", async () => {
  await post(insertOrder, NEW_ORDER);
  class Required extends Struct({ placedAt: t.datetime() }, { rename: 'snake' }) {}
  class Optional extends Struct({ placedAt: t.datetime().optional() }, { rename: 'snake' }) {}
  const send = (schema: typeof Required | typeof Optional, column: string) =>
    post(
      validate({}, { responses: { 200: schema } }).handle(
        async () => (await pool.query(`select ${column} from orders`)).rows[0],
      ),
    );

  const { status, error } = await send(Required, 'placed_at');
  assert.equal(status, 500);
  assert.match(inspect(error), /placed_?at.* required/i);
  assertSent(await send(Optional, 'placed_at'), {});
  assertSent(await send(Required, 'placed_at as "placedAt"'), { placed_at: SENT_ORDER.placedAt });
});
