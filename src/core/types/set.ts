import { COLLIDING, collisionCheck } from '../checks/collisions';
import { isMessage } from '../checks/rules';
import { firstSightings, unique } from '../checks/unique';
import type { CheckMessage } from '../issues/issue';
import { bare, definitionOf, type Rule } from '../model/definition';
import type { Holds, Infer, Input, Schema } from '../model/infer';
import { FAIL } from '../model/run';
import { freezeCollection, isSet } from '../values/objects';
import { itemsReader, listKind, ListType, type ListSpec } from './list';

const finishSet =
  (noDuplicates?: Rule<readonly unknown[]>): ListSpec['finish'] =>
  ({ freeze }, maxSize = Infinity) =>
  (values, run) => {
    if (noDuplicates?.apply(values, run) === FAIL) return FAIL;
    const set = new Set();
    const isNew = values.length > 1 && firstSightings(run);
    const fitsHash = collisionCheck(values.length);
    for (const value of values) {
      if (set.size > maxSize) break;
      // A Set compares single values by itself.
      if (isNew && typeof value === 'object' ? !isNew(value) : set.has(value)) continue;
      if (!fitsHash(value)) return run.fail(COLLIDING);
      set.add(value);
    }
    return freeze ? freezeCollection(set) : set;
  };

/** The type of `t.set()`. */
export class SetType<Item, In> extends ListType<
  ReadonlySet<Item>,
  readonly In[] | ReadonlySet<In>,
  Item
> {
  /** Rejects the items that are equal, or have an equal `by`, instead of merging them. */
  override unique(by?: ((item: Item) => unknown) | CheckMessage, message?: CheckMessage): this {
    if (isMessage(by)) return this.unique(undefined, by);
    const rule = unique(by as ((item: unknown) => unknown) | undefined, message);
    return rule.mistake ? this.step(rule) : this.relist({ finish: finishSet(rule) });
  }
}

/** A readonly Set, from a list. Items that are equal by value become one. */
export function set<S extends Schema>(
  schema: S,
): SetType<Infer<S>, Input<S>> & Holds<{ member: S }> {
  const item = definitionOf(schema);
  const kind = listKind({
    structure: { form: 'set', items: [item] },
    readItems: (mode) => itemsReader(item, mode),
    finish: finishSet(),
    owns: isSet,
    schema: (describer, mode) => ({
      type: 'array',
      items: describer.describe(item, mode),
      uniqueItems: true,
    }),
  });
  return new SetType(bare(kind));
}
