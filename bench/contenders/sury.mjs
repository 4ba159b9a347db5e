import * as S from 'sury';
import { CURRENCIES, SORTS, STATUSES, ZIP } from '../workloads.mjs';

const object = (shape) => S.strict(S.schema(shape));
const text = (min) => S.string.with(S.minLength, min);
const int = (min) => S.int32.with(S.gte, min);

function run(schema) {
  const parse = S.parseAsResult(schema);
  return (input) => {
    const result = parse(input);
    return result.success ? result.value : [result.error.message];
  };
}

export default () => ({
  register: run(
    object({
      email: S.email,
      password: text(8).with(S.maxLength, 50),
      full_name: text(1),
      age: int(13).with(S.lte, 120),
    }).with(S.shape, (user) => ({
      email: user.email,
      password: user.password,
      fullName: user.full_name,
      age: user.age,
    })),
  ),
  order: run(
    object({
      id: S.uuid,
      status: S.union(STATUSES),
      currency: S.union(CURRENCIES),
      placedAt: S.isoDateTime.with(S.to, S.date),
      customer: object({ name: text(1), email: S.email }),
      shipping: object({ street: text(1), city: text(1), zip: S.string.with(S.pattern, ZIP) }),
      items: S.array(
        object({
          sku: text(1).with(S.maxLength, 32),
          quantity: int(1),
          price: S.number.with(S.gte, 0),
        }),
      ).with(S.minLength, 1),
    }),
  ),
  query: run(
    object({
      page: S.string.with(S.to, int(1)),
      limit: S.string.with(S.to, int(1).with(S.lte, 100)),
      sort: S.union(SORTS),
      active: S.string.with(S.to, S.boolean),
      tags: S.union([S.array(S.string), S.string.with(S.shape, (tag) => [tag])]),
    }),
  ),
});
