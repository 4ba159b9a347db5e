import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { structs } from './structgate.mjs';

function run(struct, coerceTypes = false) {
  const validate = addFormats(new Ajv({ allErrors: true, coerceTypes })).compile(
    struct.toJSONSchema({ target: 'draft-07' }),
  );
  return (sent) => {
    // Ajv converts in place, and would find the pool converted already the second time round.
    const input = coerceTypes ? { ...sent } : sent;
    return validate(input) ? input : validate.errors.map((error) => error.message);
  };
}

export default function contender() {
  const { Register, Order, Query } = structs(false);
  return { register: run(Register), order: run(Order), query: run(Query, 'array') };
}
