import { type } from 'arktype';
import { CURRENCIES, SORTS, STATUSES, toList, ZIP } from '../workloads.mjs';

const object = (shape) => type({ '+': 'reject', ...shape });

const run = (schema) => (input) => {
  const result = schema(input);
  return result instanceof type.errors ? Array.from(result, (error) => error.message) : result;
};

export default () => ({
  register: run(
    object({
      email: 'string.email',
      password: '8 <= string <= 50',
      full_name: 'string >= 1',
      age: '13 <= number.integer <= 120',
    }).pipe((user) => ({
      email: user.email,
      password: user.password,
      fullName: user.full_name,
      age: user.age,
    })),
  ),
  order: run(
    object({
      id: 'string.uuid',
      status: type.enumerated(...STATUSES),
      currency: type.enumerated(...CURRENCIES),
      placedAt: 'string.date.iso.parse',
      customer: object({ name: 'string >= 1', email: 'string.email' }),
      shipping: object({ street: 'string >= 1', city: 'string >= 1', zip: ZIP }),
      items: object({
        sku: '1 <= string <= 32',
        quantity: 'number.integer >= 1',
        price: 'number >= 0',
      })
        .array()
        .atLeastLength(1),
    }),
  ),
  query: run(
    object({
      page: type('string.integer.parse').to('number >= 1'),
      limit: type('string.integer.parse').to('1 <= number <= 100'),
      sort: type.enumerated(...SORTS),
      active: type("'true' | 'false'").pipe((flag) => flag === 'true'),
      tags: type('string | string[]').pipe(toList),
    }),
  ),
});
