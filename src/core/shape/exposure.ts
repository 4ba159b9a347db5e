import type { Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import { formOf, shapeOf, type Union } from '../model/structure';
import { cached } from '../values/cache';
import { isArray, isMap, isSet, type Dictionary } from '../values/objects';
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

/** Whether a member would write a part of a value, at any depth, that another member declares secret. */
export function exposesSecret(union: Union, member: Definition, value: unknown): boolean {
  if (!riskyMembersOf(union).includes(member)) return false;
  const owners = union.members.filter(
    (other) => other !== member && !hasOtherTag(union, other, value),
  );
  return exposes(value, owners, [member], new Map());
}

/** `seen` has the types that each object was searched for, since an entity may refer to itself. */
function exposes(
  value: unknown,
  ownerTypes: readonly Definition[],
  takerTypes: readonly Definition[],
  seen: Map<object, Definition[]>,
): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const searched = seen.get(value) ?? [];
  const owners = holdersAmong(ownerTypes, filtersNothing).filter(
    (owner) => secretKeysOf(owner) && !searched.includes(owner),
  );
  // What the user's own `serialize` gets is not written as it is.
  const takers = holdersAmong(
    takerTypes,
    (type) => filtersNothing(type) || !!type.serialize,
  ).filter((taker) => !taker.serialize && (formOf(taker) !== 'opaque' || !taker.kind.toWire));
  if (owners.length === 0 || takers.length === 0) return false;
  seen.set(value, [...searched, ...owners]);

  return entriesOf(value, owners).some(([key, item]) => {
    // A transform may have moved its secrets to any depth.
    const moved = owners.filter(filtersNothing);
    const declared = [...moved, ...owners.flatMap((owner) => typeUnder(owner, key) ?? [])];
    const isHidden =
      declared.some((type) => isSecret(type)) || moved.some((type) => secretKeysOf(type)?.has(key));
    const isBlind = (taker: Definition): boolean =>
      filtersNothing(taker) || (!fieldTypeOf(taker, key) && keepsOtherKeys(taker, value));
    if (isHidden) return item !== undefined && takers.some(isBlind);
    const inner = takers.flatMap((taker) => {
      if (filtersNothing(taker)) return taker;
      return (isBlind(taker) ? typeUnder(taker, key) : fieldTypeOf(taker, key)) ?? [];
    });
    return exposes(item, declared, inner, seen);
  });
}

function keepsOtherKeys(type: Definition, value: object): boolean {
  const shape = shapeOf(type);
  if (shape) return !!shape.spec.options.rest && isResultOf(shape, value);
  return 'items' in type.kind.structure || 'key' in type.kind.structure;
}

/** An entity's fields may be getters. */
function entriesOf(value: object, owners: readonly Definition[]): [string, unknown][] {
  if (isMap(value)) return Array.from(value, ([key, item]) => [String(key), item]);
  if (isArray(value) || isSet(value)) return Object.entries([...value]);
  const fields = owners.flatMap((owner) => shapeOf(owner)?.layout(JSON_MODE).fields ?? []);
  const getters = fields.map(({ key }) => key).filter((key) => !(key in Object.prototype));
  return [...new Set([...Object.keys(value), ...getters])].map((key) => [
    key,
    (value as Dictionary)[key],
  ]);
}
