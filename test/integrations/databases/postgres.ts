// One set of tables, structs and values for all four PostgreSQL libraries.
import { after, beforeEach } from 'node:test';
import pg from 'pg';
import { Struct, t } from 'structgate';
import { inZone, validate } from './endpoint.ts';

export const connectionString = process.env.DATABASE_URL;
if (!connectionString) throw new Error('Start these tests with `npm run test:integrations`');

const client = new pg.Client({ connectionString });
await client.connect();
after(() => client.end());

beforeEach(() =>
  client.query(`
    drop table if exists lines, orders, holidays;
    create table orders (
      id bigint primary key,
      total numeric(20, 2) not null,
      rate numeric(12, 10) not null,
      paid boolean not null,
      due_on date not null,
      placed_at timestamptz not null,
      packed_at timestamp not null,
      tags text[] not null,
      address jsonb not null,
      note text,
      coupon text,
      pin text not null,
      risk text not null default 'low'
    );
    create table lines (
      id serial primary key,
      order_id bigint not null references orders,
      sku text not null,
      price numeric(10, 2) not null
    );
    create table holidays (day date primary key);
  `),
);

/** The rows as PostgreSQL prints them, which no driver has converted. */
export async function stored(table: 'orders' | 'lines' | 'holidays') {
  const { rows } = await client.query<Record<string, string | null>>({
    text: `select * from ${table} order by 1`,
    types: { getTypeParser: () => String },
  });
  return rows;
}

class Address extends Struct({ zipCode: t.string() }, { rename: 'snake' }) {}

const orderFields = {
  id: t.bigint(),
  total: t.decimal(20, 2),
  rate: t.decimal(12, 10),
  paid: t.boolean(),
  dueOn: t.string().isoDate(),
  placedAt: t.datetime(),
  packedAt: t.datetime(),
  tags: t.array(t.string()),
  note: t.string().nullable(),
  coupon: t.string().optional(),
  pin: t.string().secret(),
  lines: t.array(t.object({ sku: t.string(), price: t.decimal(10, 2) })),
};

export class NewOrder extends Struct({ ...orderFields, address: Address }) {}
export class Order extends Struct(orderFields) {}
export class Holiday extends Struct({ day: t.date() }) {}

export const createOrder = validate(NewOrder, { responses: { 201: Order } });
export const createHoliday = validate(Holiday, { responses: { 201: Holiday } });
export const summarize = validate(
  {},
  { responses: { 200: { count: t.int(), sum: t.decimal(12, 2), average: t.number() } } },
);

/** Without `pin`, which is a secret, `risk`, which is not declared, and `coupon`, which is NULL. */
export const SENT_ORDER = {
  // A number would lose digits of these two, and prints `rate` with an exponent.
  id: '9007199254740993',
  total: '123456789012345678.90',
  rate: '0.0000000100',
  paid: true,
  dueOn: '2024-01-15',
  placedAt: '2024-01-02T03:04:05.678Z',
  packedAt: '2024-01-02T03:04:05.678Z',
  tags: ['gift', 'a,b'],
  note: null,
  lines: [
    { sku: 'A', price: '19.90' },
    { sku: 'B', price: '5.00' },
  ],
};

export const NEW_ORDER = {
  ...SENT_ORDER,
  placedAt: '2024-01-02T05:04:05.678+02:00',
  pin: '1234',
  address: { zip_code: '1010' },
};

export const SUMMARY = { count: 2, sum: '24.90', average: 12.45 };

export const STORED_ORDER = {
  id: '9007199254740993',
  total: '123456789012345678.90',
  rate: '0.0000000100',
  paid: 't',
  due_on: '2024-01-15',
  placed_at: '2024-01-02 03:04:05.678+00',
  packed_at: '2024-01-02 03:04:05.678',
  tags: '{gift,"a,b"}',
  address: '{"zipCode": "1010"}',
  note: null,
  coupon: null,
  pin: '1234',
  risk: 'low',
};

export const STORED_LINES = [
  { id: '1', order_id: '9007199254740993', sku: 'A', price: '19.90' },
  { id: '2', order_id: '9007199254740993', sku: 'B', price: '5.00' },
];

export const HOLIDAY = { day: '2024-01-15' };

/** What is left of `packedAt` and of `HOLIDAY` when a driver writes a Date in local time. */
export const LOCAL_PACKED_AT = inZone({
  UTC: '2024-01-02 03:04:05.678',
  'Europe/Berlin': '2024-01-02 04:04:05.678',
  'America/New_York': '2024-01-01 22:04:05.678',
});
export const LOCAL_HOLIDAY = inZone({
  UTC: HOLIDAY,
  'Europe/Berlin': HOLIDAY,
  'America/New_York': { day: '2024-01-14' },
});
