import { Struct, t } from '../../dist/core/index.js';
import { CURRENCIES, SORTS, STATUSES, ZIP } from '../workloads.mjs';

export function structs(freeze) {
  const options = { strict: true, freeze };
  class Register extends Struct(
    {
      email: t.string().email(),
      password: t.string().min(8).max(50),
      fullName: t.string().min(1).alias('full_name'),
      age: t.int().min(13).max(120),
    },
    options,
  ) {}
  class Customer extends Struct({ name: t.string().min(1), email: t.string().email() }) {}
  class Address extends Struct({
    street: t.string().min(1),
    city: t.string().min(1),
    zip: t.string().pattern(ZIP),
  }) {}
  class Item extends Struct({
    sku: t.string().min(1).max(32),
    quantity: t.int().min(1),
    price: t.number().min(0),
  }) {}
  class Order extends Struct(
    {
      id: t.string().uuid(),
      status: t.enum(STATUSES),
      currency: t.enum(CURRENCIES),
      placedAt: t.datetime(),
      customer: Customer,
      shipping: Address,
      items: t.array(Item).min(1),
    },
    options,
  ) {}
  class Query extends Struct(
    {
      page: t.int().min(1),
      limit: t.int().min(1).max(100),
      sort: t.enum(SORTS),
      active: t.boolean(),
      tags: t.array(t.string()),
    },
    options,
  ) {}
  class Webhook extends Struct({
    action: t.enum(['opened', 'closed']),
    number: t.int(),
    repository: t.object({ id: t.int(), full_name: t.string() }),
    sender: t.object({ id: t.int(), login: t.string() }),
  }) {}
  class Article extends Struct({ text: t.string() }, options) {}
  class Mixed extends Order.extend({
    items: t.array(
      Item.extend({
        quantity: t.int().check((quantity) => quantity !== 13),
        gift: t.boolean().default(false),
      }),
    ),
    payment: t.union([
      Struct({ kind: t.literal('card'), last4: t.string() }),
      Struct({ kind: t.literal('transfer'), iban: t.string() }),
    ]),
    labels: t.record(t.string(), t.string()),
  }) {}
  class Log extends Struct({
    entries: t.array(Struct({ id: t.int(), createdAt: t.datetime(), updatedAt: t.datetime() })),
  }) {}
  return { Register, Order, Query, Webhook, Article, Mixed, Log };
}

export default function contender({ frozen }) {
  const { Register, Order, Query } = structs(frozen === true);
  const run = (struct, options) => (input) => {
    const result = struct.safeParse(input, options);
    return result.ok ? result.value : result.issues.map((issue) => issue.message);
  };
  return { register: run(Register), order: run(Order), query: run(Query, { coerce: true }) };
}
