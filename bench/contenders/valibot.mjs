import * as v from 'valibot';
import { CURRENCIES, SORTS, STATUSES, toList, ZIP } from '../workloads.mjs';

const text = (min, ...more) => v.pipe(v.string(), v.minLength(min), ...more);
const email = v.pipe(v.string(), v.email());
const int = (min, ...more) => v.pipe(v.number(), v.integer(), v.minValue(min), ...more);
const fromText = (schema) => v.pipe(v.string(), v.transform(Number), schema);

const run = (schema) => (input) => {
  const result = v.safeParse(schema, input);
  return result.success ? result.output : result.issues.map((issue) => issue.message);
};

export default () => ({
  register: run(
    v.pipe(
      v.strictObject({
        email,
        password: text(8, v.maxLength(50)),
        full_name: text(1),
        age: int(13, v.maxValue(120)),
      }),
      v.transform((user) => ({
        email: user.email,
        password: user.password,
        fullName: user.full_name,
        age: user.age,
      })),
    ),
  ),
  order: run(
    v.strictObject({
      id: v.pipe(v.string(), v.uuid()),
      status: v.picklist(STATUSES),
      currency: v.picklist(CURRENCIES),
      placedAt: v.pipe(
        v.string(),
        v.isoTimestamp(),
        v.transform((at) => new Date(at)),
      ),
      customer: v.strictObject({ name: text(1), email }),
      shipping: v.strictObject({
        street: text(1),
        city: text(1),
        zip: v.pipe(v.string(), v.regex(ZIP)),
      }),
      items: v.pipe(
        v.array(
          v.strictObject({
            sku: text(1, v.maxLength(32)),
            quantity: int(1),
            price: v.pipe(v.number(), v.minValue(0)),
          }),
        ),
        v.minLength(1),
      ),
    }),
  ),
  query: run(
    v.strictObject({
      page: fromText(int(1)),
      limit: fromText(int(1, v.maxValue(100))),
      sort: v.picklist(SORTS),
      active: v.pipe(
        v.picklist(['true', 'false']),
        v.transform((flag) => flag === 'true'),
      ),
      tags: v.pipe(v.unknown(), v.transform(toList), v.array(v.string())),
    }),
  ),
});
