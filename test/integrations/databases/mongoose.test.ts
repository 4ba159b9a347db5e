import assert from 'node:assert/strict';
import { test } from 'node:test';
import mongoose, { Schema, type InferRawDocTypeFromSchema } from 'mongoose';
import { Struct, t } from 'structgate';
import { assertSent, post, validate } from './endpoint.ts';

const { BSON } = mongoose.mongo;

const schema = new Schema(
  {
    key: { type: Schema.Types.UUID, required: true },
    views: { type: BigInt, required: true },
    rate: { type: Schema.Types.Decimal128, required: true },
    paid: { type: Boolean, required: true },
    dueOn: { type: Date, required: true },
    placedAt: { type: Date, required: true },
    tags: [String],
    note: { type: String, default: null },
    pin: { type: String, required: true },
    risk: { type: String, default: 'low' },
    lines: [
      {
        product: { type: Schema.Types.ObjectId, required: true },
        price: { type: Schema.Types.Decimal128, required: true },
      },
    ],
  },
  { autoCreate: false, autoIndex: false },
);
const Orders = mongoose.model('Order', schema);

class Order extends Struct({
  _id: t.string().alias('id'),
  key: t.string().uuid(),
  views: t.bigint(),
  rate: t.decimal(12, 10),
  paid: t.boolean(),
  dueOn: t.date(),
  placedAt: t.datetime(),
  tags: t.array(t.string()),
  note: t.string().optional(),
  pin: t.string().secret(),
  lines: t.array(t.object({ product: t.string(), price: t.decimal(10, 2) })),
}) {}

const createOrder = validate(Order, { responses: { 201: Order } });

const SENT_ORDER = {
  id: '65937d25a1b2c3d4e5f60718',
  key: '3b241101-e2bb-4255-8caf-4136c566a962',
  views: '9007199254740993',
  rate: '0.0000000100',
  paid: true,
  dueOn: '2024-01-15',
  placedAt: '2024-01-02T03:04:05.678Z',
  tags: ['gift'],
  lines: [{ product: '65937d25a1b2c3d4e5f60719', price: '19.90' }],
};
const NEW_ORDER = { ...SENT_ORDER, pin: '1234' };

interface Lean extends InferRawDocTypeFromSchema<typeof schema> {
  _id: mongoose.Types.ObjectId;
}

/** There is no server: this is what the driver would read back, and so what `lean()` gives. */
async function save(order: Order) {
  const document = new Orders(order.toObject());
  await document.validate();
  return BSON.deserialize(BSON.serialize(document)) as Lean;
}

test('Mongoose stores an order with the types of BSON', async () => {
  const { lines, ...order } = await save(Order.parse(NEW_ORDER));
  assert.deepEqual(order, {
    _id: new BSON.ObjectId(SENT_ORDER.id),
    key: new BSON.UUID(SENT_ORDER.key),
    views: BSON.Long.fromString('9007199254740993'),
    rate: new BSON.Decimal128('1.00E-8'),
    paid: true,
    dueOn: new Date('2024-01-15T00:00:00Z'),
    placedAt: new Date(SENT_ORDER.placedAt),
    tags: ['gift'],
    note: null,
    pin: '1234',
    risk: 'low',
  });
  assert.deepEqual(
    lines.map(({ product, price }) => [product, price]),
    [[new BSON.ObjectId('65937d25a1b2c3d4e5f60719'), new BSON.Decimal128('19.90')]],
  );
});

test("Mongoose's document is sent", async () => {
  const endpoint = createOrder.handle(async ({ body }) => Orders.hydrate(await save(body)));
  assertSent(await post(endpoint, NEW_ORDER), SENT_ORDER);
});

test("Mongoose's lean object is sent", async () => {
  assertSent(
    await post(
      createOrder.handle(({ body }) => save(body)),
      NEW_ORDER,
    ),
    SENT_ORDER,
  );
});
