import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { DataSource, EntitySchema } from 'typeorm';
import { assertSent, post } from './endpoint.ts';
import {
  connectionString,
  createHoliday,
  createOrder,
  HOLIDAY,
  LOCAL_HOLIDAY,
  LOCAL_PACKED_AT,
  NEW_ORDER,
  NewOrder,
  SENT_ORDER,
  stored,
  STORED_LINES,
  STORED_ORDER,
  summarize,
  SUMMARY,
} from './postgres.ts';

class OrderEntity {
  id!: string;
  total!: string;
  rate!: string;
  paid!: boolean;
  dueOn!: string;
  placedAt!: Date;
  packedAt!: Date;
  tags!: string[];
  address!: { zipCode: string };
  note!: string | null;
  coupon!: string | null;
  pin!: string;
  risk!: string;
  lines!: LineEntity[];
}

class LineEntity {
  id!: number;
  sku!: string;
  price!: string;
  order!: OrderEntity;
}

// Node runs this file as it is, and has no decorators.
const Orders = new EntitySchema<OrderEntity>({
  name: 'OrderEntity',
  target: OrderEntity,
  tableName: 'orders',
  columns: {
    id: { type: 'bigint', primary: true },
    total: { type: 'numeric' },
    rate: { type: 'numeric' },
    paid: { type: 'boolean' },
    dueOn: { type: 'date', name: 'due_on' },
    placedAt: { type: 'timestamptz', name: 'placed_at' },
    packedAt: { type: 'timestamp', name: 'packed_at' },
    tags: { type: 'text', array: true },
    address: { type: 'jsonb' },
    note: { type: 'text', nullable: true },
    coupon: { type: 'text', nullable: true },
    pin: { type: 'text' },
    risk: { type: 'text', default: 'low' },
  },
  relations: {
    lines: { type: 'one-to-many', target: 'LineEntity', inverseSide: 'order', cascade: true },
  },
});
const Lines = new EntitySchema<LineEntity>({
  name: 'LineEntity',
  target: LineEntity,
  tableName: 'lines',
  columns: {
    id: { type: 'int', primary: true, generated: true },
    sku: { type: 'text' },
    price: { type: 'numeric' },
  },
  relations: {
    order: { type: 'many-to-one', target: 'OrderEntity', joinColumn: { name: 'order_id' } },
  },
});
const Holidays = new EntitySchema<{ day: Date | string }>({
  name: 'Holiday',
  tableName: 'holidays',
  columns: { day: { type: 'date', primary: true } },
});

const source = await new DataSource({
  type: 'postgres',
  url: connectionString,
  poolSize: 1,
  entities: [Orders, Lines, Holidays],
}).initialize();
after(() => source.destroy());

const orders = source.getRepository(Orders);

const insertOrder = createOrder.handle(async ({ body }) => {
  // TypeORM's bigint is a string.
  const { id } = await orders.save({ ...body.toObject(), id: String(body.id) });
  return orders.findOneOrFail({
    where: { id },
    relations: { lines: true },
    order: { lines: { id: 'asc' } },
  });
});

test('TypeORM stores an order, with a timestamp in local time', async () => {
  await post(insertOrder, NEW_ORDER);
  assert.deepEqual(await stored('orders'), [{ ...STORED_ORDER, packed_at: LOCAL_PACKED_AT }]);
  assert.deepEqual(await stored('lines'), STORED_LINES);
});

test("TypeORM's entity is sent", async () => {
  assertSent(await post(insertOrder, NEW_ORDER), SENT_ORDER);
});

test("TypeORM's aggregates are sent", async () => {
  await post(insertOrder, NEW_ORDER);
  const endpoint = summarize.handle(async () => {
    // All three are really strings.
    const row = await source
      .createQueryBuilder(Lines, 'line')
      .select(['count(*) as count', 'sum(price) as sum', 'avg(price) as average'])
      .getRawOne<{ count: number; sum: string; average: number }>();
    return row ?? assert.fail();
  });
  assertSent(await post(endpoint), SUMMARY);
});

const insertHoliday = createHoliday.handle(async ({ body }) => {
  await source.manager.insert(Holidays, body.toObject());
  const [row] = await source.manager.find(Holidays);
  return row ?? assert.fail();
});

test('TypeORM stores a t.date() one day early west of Greenwich', async () => {
  const response = await post(insertHoliday, HOLIDAY);
  assert.deepEqual(await stored('holidays'), [LOCAL_HOLIDAY]);
  assertSent(response, LOCAL_HOLIDAY);
});

test("TypeORM's save throws without toObject(), since it writes to a frozen DTO", async () => {
  await assert.rejects(
    source.manager.save('OrderEntity', NewOrder.parse(NEW_ORDER)),
    /not extensible|read only/,
  );
});
