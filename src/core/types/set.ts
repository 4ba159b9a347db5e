import { COLLIDING, collisionCheck } from '../checks/collisions';
import { fingerprinterOf } from '../checks/fingerprint';
import { isMessage } from '../checks/rules';
import { maxItems } from '../checks/sizes';
import { createSeenSet, unique, withoutRepeats } from '../checks/unique';
import type { CheckMessage } from '../issues/issue';
import { bare, type Definition, DEFINITION, definitionOf, type Rule } from '../model/definition';
import type { Holds, Infer, Input, Schema } from '../model/infer';
import type { Mode } from '../model/mode';
import { FAIL, type Run } from '../model/run';
import { partsOf } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import { freezeCollection, isSet } from '../values/objects';
import { arrayReader, listKind, type ListSpec, ListType } from './list';

function toSet(values: readonly unknown[], run: Run, { freeze }: Mode): unknown {
  if (!values.every(collisionCheck(values.length))) return run.fail(COLLIDING);
  const set = new Set(values);
  return freeze ? freezeCollection(set) : set;
}

/** A repeat is dropped as soon as it is read, with its async rules. The result is the same as if it had not been sent. */
const mergingReader =
  (item: Definition): ListSpec['readItems'] =>
  (mode, maxSize) => {
    const read = fullReaderOf(item, mode);
    return (items, run, depth) => {
      const isNew = items.length > 1 ? createSeenSet(fingerprinterOf(run)) : () => true;
      const values: unknown[] = [];
      for (let index = 0; index < items.length && values.length <= maxSize; index++) {
        const mark = run.log.length;
        const value = run.readAt(items, index, read, items[index], depth + 1);
        if (run.truncated) return FAIL;
        if (value === FAIL || isNew(value)) values.push(value);
        else if (run.log.length > mark) run.log.length = mark;
      }
      return values.includes(FAIL) ? FAIL : toSet(values, run, mode);
    };
  };

const rejectingReader =
  (item: Definition, noDuplicates: Rule<readonly unknown[]>): ListSpec['readItems'] =>
  (mode, maxSize) => {
    const read = arrayReader(item, mode, maxSize);
    return (items, run, depth) => {
      const values = read(items, run, depth) as readonly unknown[] | typeof FAIL;
      if (values === FAIL || noDuplicates.apply(values, run) === FAIL) return FAIL;
      if (noDuplicates.isBuiltIn) return toSet(values, run, mode);
      // Items with another `by` may still be equal.
      const distinct = withoutRepeats(values, fingerprinterOf(run));
      // Only a list that was read to its end may pass.
      if (values.length > maxSize && distinct.length < values.length) {
        return run.fail(maxItems(maxSize));
      }
      return toSet(distinct, run, mode);
    };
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
    if (rule.mistake) return this.step(rule);
    const item = partsOf(this[DEFINITION])[0] as Definition;
    return this.relist({ readItems: rejectingReader(item, rule) });
  }
}

/** A readonly Set, from a list. Items that are equal by value become one. */
export function set<S extends Schema>(
  schema: S,
): SetType<Infer<S>, Input<S>> & Holds<{ member: S }> {
  const item = definitionOf(schema);
  const kind = listKind({
    structure: { form: 'set', items: [item] },
    readItems: mergingReader(item),
    owns: isSet,
    schema: (describer, mode) => ({
      type: 'array',
      items: describer.describe(item, mode),
      uniqueItems: true,
    }),
  });
  return new SetType(bare(kind));
}
