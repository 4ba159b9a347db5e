import * as z from 'zod';
import { CURRENCIES, SORTS, STATUSES, toList, ZIP } from '../workloads.mjs';

export function schemas({ frozen, compiled }) {
  const seal = (schema) => (frozen ? schema.readonly() : schema);
  const object = (shape) => seal(z.strictObject(shape));
  const loose = (shape) => seal(z.object(shape));
  const item = {
    sku: z.string().min(1).max(32),
    quantity: z.int().min(1),
    price: z.number().min(0),
  };
  const order = {
    id: z.uuid(),
    status: z.enum(STATUSES),
    currency: z.enum(CURRENCIES),
    placedAt: z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
    customer: object({ name: z.string().min(1), email: z.email() }),
    shipping: object({
      street: z.string().min(1),
      city: z.string().min(1),
      zip: z.string().regex(ZIP),
    }),
    items: seal(z.array(object(item)).min(1)),
  };
  const all = {
    register: seal(
      z
        .strictObject({
          email: z.email(),
          password: z.string().min(8).max(50),
          full_name: z.string().min(1),
          age: z.int().min(13).max(120),
        })
        .transform(({ email, password, full_name, age }) => ({
          email,
          password,
          fullName: full_name,
          age,
        })),
    ),
    order: object(order),
    webhook: loose({
      action: z.enum(['opened', 'closed']),
      number: z.int(),
      repository: loose({ id: z.int(), full_name: z.string() }),
      sender: loose({ id: z.int(), login: z.string() }),
    }),
    article: object({ text: z.string() }),
    mixed: object({
      ...order,
      items: seal(
        z.array(
          object({
            ...item,
            quantity: z.int().refine((quantity) => quantity !== 13),
            gift: z.boolean().default(false),
          }),
        ),
      ),
      payment: seal(
        z.discriminatedUnion('kind', [
          z.strictObject({ kind: z.literal('card'), last4: z.string() }),
          z.strictObject({ kind: z.literal('transfer'), iban: z.string() }),
        ]),
      ),
      labels: seal(z.record(z.string(), z.string())),
    }),
    query: object({
      page: z.coerce.number().int().min(1),
      limit: z.coerce.number().int().min(1).max(100),
      sort: z.enum(SORTS),
      active: z.stringbool(),
      tags: z.preprocess(toList, seal(z.array(z.string()))),
    }),
  };
  return Object.fromEntries(
    Object.entries(all).map(([name, schema]) => [name, compiled ? z.compile(schema) : schema]),
  );
}

export default function contender(variant) {
  const run = (schema) => (input) => {
    const result = schema.safeParse(input);
    return result.success ? result.data : result.error.issues.map((issue) => issue.message);
  };
  const { register, order, query } = schemas(variant);
  return { register: run(register), order: run(order), query: run(query) };
}
