import { type Definition, finalPipeOf } from '../model/definition';
import { formOf, isCollection, shapeOf, type Union } from '../model/structure';
import { cached } from '../values/cache';
import { isMap, isSet } from '../values/objects';
import { isResultOf } from './instance';
import { hasOtherTag } from './row-tags';
import {
  fieldTypeOf,
  filtersNothing,
  holdersAmong,
  isOpen,
  isSecret,
  secretKeysOf,
  typeUnder,
} from './secrets';

/** The members of a union that could write what another one declares secret. */
export const riskyMembersOf = cached(({ members }: Union): readonly Definition[] => {
  const owners = members.filter(secretKeysOf);
  return members.filter((member) => owners.some((owner) => owner !== member) && isOpen(member));
});

/** The keys or indexes of a value, with what they hold. `owners` are the types that it may be of. */
export type EntriesOf = (value: object, owners: readonly Definition[]) => [string, unknown][];

export const ownEntriesOf = (value: object): [string, unknown][] =>
  isMap(value)
    ? Array.from(value, ([key, item]) => [String(key), item])
    : Object.entries(isSet(value) ? [...value] : value);

/** Whether a member would write a part of a value, at any depth, that another member declares secret. */
export function exposesSecret(
  union: Union,
  member: Definition,
  root: unknown,
  entriesOf: EntriesOf = ownEntriesOf,
): boolean {
  if (!riskyMembersOf(union).includes(member)) return false;
  /** The types that each object was searched for, since an entity may refer to itself. */
  const seen = new Map<object, Definition[]>();

  function exposes(
    value: unknown,
    ownerTypes: readonly Definition[],
    takerTypes: readonly Definition[],
  ): boolean {
    if (typeof value !== 'object' || value === null) return false;
    const searched = seen.get(value) ?? [];
    const owners = holdersAmong(ownerTypes, filtersNothing).filter(
      (owner) => secretKeysOf(owner) && !searched.includes(owner),
    );
    // What the user's own `serialize` gets is not written as it is.
    const takers = holdersAmong(
      takerTypes,
      (type) => (filtersNothing(type) && !finalPipeOf(type)) || !!type.serialize,
    ).filter((taker) => !taker.serialize && (formOf(taker) !== 'opaque' || !taker.kind.toWire));
    if (owners.length === 0 || takers.length === 0) return false;
    seen.set(value, [...searched, ...owners]);
    // A transform may have moved its secrets to any depth.
    const moved = owners.filter(filtersNothing);

    return entriesOf(value, owners).some(([key, item]) => {
      const declared = [...moved, ...owners.flatMap((owner) => typeUnder(owner, key) ?? [])];
      const blind = takers.filter(
        (taker) =>
          filtersNothing(taker) || (!fieldTypeOf(taker, key) && keepsOtherKeys(taker, value)),
      );
      if (
        declared.some((type) => isSecret(type)) ||
        moved.some((type) => secretKeysOf(type)?.has(key))
      ) {
        return item !== undefined && blind.length > 0;
      }
      const inner = takers.flatMap((taker) =>
        filtersNothing(taker)
          ? taker
          : ((blind.includes(taker) ? typeUnder : fieldTypeOf)(taker, key) ?? []),
      );
      return exposes(item, declared, inner);
    });
  }

  const others = union.members.filter(
    (other) => other !== member && !hasOtherTag(union, other, root),
  );
  return exposes(root, others, [member]);
}

function keepsOtherKeys(type: Definition, value: object): boolean {
  const shape = shapeOf(type);
  if (shape) return !!shape.spec.options.rest && isResultOf(shape, value);
  return isCollection(type);
}
