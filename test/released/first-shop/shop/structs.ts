import { eq } from 'drizzle-orm';
import { Struct, t } from 'structgate';
import { products } from './database';

const Category = t.enum(['books', 'tools']);

class PriceRange extends Struct({ from: t.number().min(0), to: t.number() }).check(
  ['from', 'to'],
  ({ from, to }) => from <= to,
  { at: 'to', message: 'must not be below from' },
) {}

export class ProductQuery extends Struct(
  {
    page: t.int().min(1).default(1),
    perPage: t.int().min(1).max(100).default(20),
    category: t.array(Category).csv().optional(),
    price: t.struct(PriceRange).optional(),
  },
  { rename: 'snake' },
) {}

class Parcel extends Struct({
  grams: t.int().min(1).default(500),
  fragile: t.boolean().default(false),
}) {}

export class NewProduct extends Struct({
  name: t
    .string()
    .trim()
    .nonEmpty()
    .checkAsync(
      async (name, { context }) =>
        (await context.db.$count(products, eq(products.name, name))) === 0,
      'is taken',
    ),
  category: Category,
  price: t.decimal(8, 2).min('0.01'),
  note: t.string().nullable().default(null),
  parcel: t.struct(Parcel).default({}),
}) {}

export class Product extends NewProduct.extend({
  id: t.int(),
  stock: t.int(),
  picture: t.string().optional(),
}) {}

// Without `deep`, a change to the weight would set `fragile` back to its default.
export class ProductPatch extends NewProduct.omit('name').partial({ deep: true }).atLeastOne() {}

export const ProductId = { id: t.int().min(1).bits(32) };

class Card extends Struct({ kind: t.literal('card'), token: t.string().min(8).secret() }) {}

class Transfer extends Struct({
  kind: t.literal('transfer'),
  iban: t
    .string()
    .uppercase()
    .pattern(/^[A-Z]{2}\d{2}[A-Z\d]{11,30}$/),
}) {}

const PURCHASE_LIMITS = { free: { eu: 3, us: 5 }, gold: { eu: 30, us: 50 } };

export class Purchase extends Struct(
  {
    productId: t.int().min(1).bits(32),
    quantity: t
      .int()
      .min(1)
      .check((quantity, { context: { caller } }) => {
        const limit = PURCHASE_LIMITS[caller.tier][caller.region];
        return quantity <= limit || `must be at most ${limit} for your tier and region`;
      }),
    payment: t.union([Card, Transfer]),
  },
  { rename: 'snake' },
) {}

export class Receipt extends Purchase.extend({ left: t.int() }) {}

export class Refusal extends Struct({ reason: t.string() }) {}

export class Picture extends Struct({ picture: t.file().maxSize(1_000_000).mime(['image/png']) }) {}

// The provider may add keys at any time, so these are not strict, whatever the app says.
export class Paid extends Struct(
  { type: t.literal('paid'), id: t.bigint().bits(64), amount: t.decimal(8, 2) },
  { strict: false },
) {}

export const PaymentEvent = t.union([Paid], {
  otherwise: t.object({ type: t.string() }, { strict: false }),
});
