import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '../core/model/kind';
import {
  getOwn,
  isArray,
  isPlainObject,
  objectFrom,
  type Dictionary,
} from '../core/values/objects';
import type { Components } from './components';

/**
 * A schema whose strict objects also take the keys that `others` declare in the same place.
 * Otherwise no value could fit all of them. It gives `schema` itself where nothing changes.
 */
export function withSharedKeys(
  schema: JsonSchema,
  others: readonly JsonSchema[],
  components: Components,
  above: readonly JsonSchema[] = [],
): JsonSchema {
  const own = components.resolve(schema);
  if (others.length === 0 || above.includes(own)) return schema;
  const widen = (part: unknown, beside: readonly unknown[]): unknown =>
    isPlainObject(part)
      ? withSharedKeys(part, beside.filter(isPlainObject), components, [...above, own])
      : part;

  const members = others.flatMap((other) => membersOf(other, components));
  const declared = members.map(({ properties = {} }) => properties as Dictionary);
  const added = own.additionalProperties === false ? declared.flatMap(Object.keys) : [];
  const widened = { ...own };
  if (isPlainObject(own.properties)) {
    widened.properties = objectFrom([
      ...added.map((key) => [key, {}] as const),
      ...Object.entries(own.properties).map(
        ([key, part]) =>
          [
            key,
            widen(
              part,
              declared.map((each) => getOwn(each, key)),
            ),
          ] as const,
      ),
    ]);
  }
  if (own.items) {
    widened.items = widen(
      own.items,
      members.map(({ items }) => items),
    );
  }
  if (isArray(own.anyOf)) widened.anyOf = own.anyOf.map((member) => widen(member, others));
  if (isDeepStrictEqual(widened, own)) return schema;
  // Its mapping points at the members as they were.
  delete widened.discriminator;
  return widened;
}

function membersOf(schema: JsonSchema, components: Components): JsonSchema[] {
  const own = components.resolve(schema);
  return isArray(own.anyOf)
    ? own.anyOf.map((member) => components.resolve(member as JsonSchema))
    : [own];
}
