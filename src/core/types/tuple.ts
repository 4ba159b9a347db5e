import { maxItems, minItems } from '../checks/sizes';
import { plainItemsReader } from '../compile/items';
import { definitionsOf, isRequired, type Definition } from '../definition';
import type { Infer, Input, Schema } from '../infer';
import { readerOf } from '../parse/reader';
import { FAIL, type Reader } from '../parse/run';
import { isArray } from '../values/objects';
import { write } from '../write';
import { finishArray, listKind, ListType } from './list';
import { bare } from './type';

type Outputs<S> = { readonly [K in keyof S]: Infer<S[K]> };
type Inputs<S> = { readonly [K in keyof S]: Input<S[K]> };

/** A readonly array with a type for each position. Optional items at its end may be left out. */
export function tuple<const S extends readonly Schema[]>(
  schemas: S,
): ListType<Outputs<S>, Inputs<S>, Infer<S[number]>> {
  const items = definitionsOf(schemas);
  const fewest = items.findLastIndex(isRequired) + 1;
  const sizeChecks = [minItems(fewest), maxItems(items.length)];
  const kind = listKind({
    items,
    readItems(mode) {
      const readers = items.map((item) => readerOf(item, mode));
      const read = plainItemsReader((index) => readers[index] as Reader);
      return (input, run, depth) => {
        const misfit = sizeChecks.find((check) => !check.test(input));
        if (misfit) return run.fail(misfit);
        const values = read(
          items.map((_, index) => input[index]),
          run,
          depth,
        );
        return values === FAIL
          ? FAIL
          : values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
      };
    },
    finish: finishArray,
    owns: (value) => isArray(value) && sizeChecks.every((check) => check.test(value)),
    write: (values: unknown[], style) =>
      values.map((value, index) => write(items[index] as Definition, value, style)),
    schema: (builder, mode) => ({
      type: 'array',
      ...(items.length > 0 && { prefixItems: items.map((item) => builder.describe(item, mode)) }),
      minItems: fewest,
      maxItems: items.length,
    }),
  });
  return new ListType(bare(kind));
}
