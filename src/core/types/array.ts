import { itemsReader } from '../compile/items';
import { definitionOf } from '../definition';
import type { Infer, Input, Schema } from '../infer';
import { isArray } from '../values/objects';
import { write } from '../write';
import { finishArray, listKind, ListType } from './list';
import { bare } from './type';

/** A readonly array of one type. */
export function array<S extends Schema>(
  schema: S,
): ListType<readonly Infer<S>[], readonly Input<S>[], Infer<S>> {
  const item = definitionOf(schema);
  const kind = listKind({
    items: [item],
    readItems: (mode) => itemsReader(item, mode),
    finish: finishArray,
    owns: isArray,
    write: (values: unknown[], style) => values.map((value) => write(item, value, style)),
    schema: (builder, mode) => ({ type: 'array', items: builder.describe(item, mode) }),
  });
  return new ListType(bare(kind));
}
