import { maxItems, minItems } from '../checks/sizes';
import { bare, definitionsOf, isRequired } from '../model/definition';
import type { Holds, Infer, Input, Schema } from '../model/infer';
import { FAIL, type Reader } from '../model/run';
import { plainItemsReader, withoutAbsentEnd } from '../parse/items';
import { fullReaderOf } from '../parse/readers';
import { isArray } from '../values/objects';
import { listKind, ListType } from './list';

type Outputs<S> = { readonly [K in keyof S]: Infer<S[K]> };
type Inputs<S> = { readonly [K in keyof S]: Input<S[K]> };

/** A readonly array with a type for each position. Optional items at its end may be left out. */
export function tuple<const S extends readonly Schema[]>(
  schemas: S,
): ListType<Outputs<S>, Inputs<S>, Infer<S[number]>> & Holds<{ positions: S }> {
  const items = definitionsOf(schemas);
  const fewest = items.findLastIndex(isRequired) + 1;
  const sizeChecks = [minItems(fewest), maxItems(items.length)];
  const kind = listKind({
    structure: { form: 'tuple', items },
    readItems(mode) {
      const readers = items.map((item) => fullReaderOf(item, mode));
      const read = plainItemsReader((index) => readers[index] as Reader);
      return (input, run, depth) => {
        const mismatch = sizeChecks.find((check) => !check.test(input));
        if (mismatch) return run.fail(mismatch);
        const values = read(input, items.length, run, depth);
        if (values === FAIL) return FAIL;
        const present = withoutAbsentEnd(values);
        return mode.freeze ? Object.freeze(present) : present;
      };
    },
    owns: (value) => isArray(value) && sizeChecks.every((check) => check.test(value)),
    schema: (describer, mode) => ({
      type: 'array',
      ...(items.length > 0 && { prefixItems: items.map((item) => describer.describe(item, mode)) }),
      minItems: fewest,
      maxItems: items.length,
    }),
  });
  return new ListType(bare(kind));
}
