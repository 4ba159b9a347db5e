import { bare, definitionOf } from '../model/definition';
import type { Holds, Infer, Input, Schema } from '../model/infer';
import { isArray } from '../values/objects';
import { arrayReader, listKind, ListType } from './list';

/** A readonly array of one type. */
export function array<S extends Schema>(
  schema: S,
): ListType<readonly Infer<S>[], readonly Input<S>[], Infer<S>> & Holds<{ item: S }> {
  const item = definitionOf(schema);
  const kind = listKind({
    structure: { form: 'array', items: [item] },
    readItems: (mode, maxSize) => arrayReader(item, mode, maxSize),
    owns: isArray,
    schema: (describer, mode) => ({ type: 'array', items: describer.describe(item, mode) }),
  });
  return new ListType(bare(kind));
}
