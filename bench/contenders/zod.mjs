import * as z from 'zod';
import { CURRENCIES, SORTS, STATUSES, toList, ZIP } from '../workloads.mjs';

export function schemas({ frozen, compiled }) {
  const seal = (schema) => (frozen ? schema.readonly() : schema);
  const object = (shape) => seal(z.strictObject(shape));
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
    order: object({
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
      items: seal(
        z
          .array(
            object({
              sku: z.string().min(1).max(32),
              quantity: z.int().min(1),
              price: z.number().min(0),
            }),
          )
          .min(1),
      ),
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
