import type { JsonSchema } from '../model/kind';
import { Mode } from '../model/mode';
import type { KeyTest } from '../model/run';
import type { StandardSchema } from '../model/standard';
import { jsonSchemaOf } from '../schema/third-party-schemas';
import { cached, once } from '../values/cache';
import { isArray, isPlainObject, isRecord, objectFrom, type Dictionary } from '../values/objects';
import type { SourceInput } from './inputs';
import { isOpen, placesOf, placesUnder, type Place } from './places';
import type { GuardedSource } from './sources';

/** A source that a loader has checked, with its DTO. */
export interface CheckedSource {
  readonly source: GuardedSource;
  readonly dto: unknown;
}

/** Tells which keys of a source's input other readers of the request declare. */
export type SharedKeys = (source: GuardedSource, input: SourceInput) => KeyTest;

/** For a loader, which cannot know what the rest of its route takes. */
export const ALL_KEYS: SharedKeys = (source, input) =>
  keepingMembersApart(() => true, source, input);

export const keysDeclaredBy =
  (checked: readonly CheckedSource[]): SharedKeys =>
  (source, input) => {
    // Most requests have no key to ask about.
    const tests = once(() =>
      checked
        .filter((each) => each.source.name === source.name)
        .map((each) => keyTestOf(each, input)),
    );
    const isDeclared: KeyTest = (object, key) => tests().some((test) => test(object, key));
    return keepingMembersApart(isDeclared, source, input);
  };

/** A strict member of a union must still lose for another member's key. If it won, it would drop that key. */
function keepingMembersApart(
  isShared: KeyTest,
  source: GuardedSource,
  input: SourceInput,
): KeyTest {
  const isOwn = once(() => keyTestOf({ source, dto: undefined }, input));
  return (object, key, isTrial) => isShared(object, key) && !(isTrial && isOwn()(object, key));
}

function keyTestOf({ source, dto }: CheckedSource, input: SourceInput): KeyTest {
  const { definition, thirdParty } = source;
  if (thirdParty) {
    const keys = inputSchemaOf(thirdParty).properties ?? dto;
    return (object, key) => object === input.value && isRecord(keys) && Object.hasOwn(keys, key);
  }
  const placesByPart = new Map([[input.value, placesOf(definition, Mode.of(input.source))]]);
  // A Map visits what is added to it meanwhile, so this walks any depth without recursion.
  for (const [part, places] of placesByPart) {
    for (const [key, value] of isArray(part) || isRecord(part) ? Object.entries(part) : []) {
      const inner = typeof value === 'object' ? declaredUnder(places, key) : [];
      if (inner.length > 0) placesByPart.set(value, inner);
    }
  }
  return (object, key) => declaredUnder(placesByPart.get(object) ?? [], key).length > 0;
}

/** A `t.unknown()` takes every key, and declares none. */
const declaredUnder = (places: readonly Place[], key: string): Place[] =>
  placesUnder(
    places.filter((place) => !isOpen(place)),
    key,
  );

const inputSchemaOf = cached(
  (schema: StandardSchema): JsonSchema => jsonSchemaOf(schema, 'input') ?? {},
);

/** For a third-party schema that says that it is strict: its input without the keys that only others declare. */
export function withoutSharedKeys(
  schema: StandardSchema,
  input: unknown,
  isShared: (key: string) => boolean,
): unknown {
  const { additionalProperties, properties = {} } = inputSchemaOf(schema);
  if (additionalProperties !== false || !isPlainObject(input)) return input;
  return objectFrom(
    Object.entries(input).filter(
      ([key]) => Object.hasOwn(properties as Dictionary, key) || !isShared(key),
    ),
  );
}
