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

/** The schema that a guard or a loader has for a body or a parameter. */
export interface Described {
  readonly schema: JsonSchema;
  readonly isLoader: boolean;
}

/**
 * The schemas that one value has to fit, from those who read it, in their order. A loader takes
 * any other key, and a strict guard takes the keys of the loaders before it.
 */
export function sharingKeys(all: readonly Described[], components: Components): JsonSchema[] {
  const isRepeated = ({ schema, isLoader }: Described, index: number): boolean =>
    isLoader && all.slice(index + 1).some((later) => isDeepStrictEqual(later.schema, schema));
  return all
    .filter((each, index) => !isRepeated(each, index))
    .map(({ schema, isLoader }, index, distinct) => {
      const loaders = distinct.slice(0, index).filter((each) => each.isLoader);
      return widen(schema, isLoader ? 'any' : loaders.map((each) => each.schema), components, []);
    });
}

/** Its strict objects also take the keys that `others` declare in the same place. It gives `schema` itself where nothing changes. */
function widen(
  schema: JsonSchema,
  others: readonly JsonSchema[] | 'any',
  components: Components,
  above: readonly JsonSchema[],
): JsonSchema {
  const own = components.resolve(schema);
  if (others.length === 0 || above.includes(own)) return schema;
  const members = others === 'any' ? [] : others.flatMap((other) => membersOf(other, components));
  const declared = members.map(({ properties = {} }) => properties as Dictionary);
  const widenPart = (part: unknown, beside: readonly unknown[]): unknown =>
    isPlainObject(part)
      ? widen(part, others === 'any' ? others : beside.filter(isPlainObject), components, [
          ...above,
          own,
        ])
      : part;

  const widened = { ...own };
  const isStrict = own.additionalProperties === false;
  // A record declares every key.
  const values = members.map((member) => member.additionalProperties).filter(isPlainObject);
  if (isStrict && (others === 'any' || values.some((value) => Object.keys(value).length > 0))) {
    delete widened.additionalProperties;
  }
  if (isPlainObject(own.properties)) {
    widened.properties = objectFrom([
      ...(isStrict ? declared.flatMap(Object.keys) : []).map((key) => [key, {}] as const),
      ...Object.entries(own.properties).map(
        ([key, part]) =>
          [
            key,
            widenPart(part, [...declared.map((each) => getOwn(each, key)), ...values]),
          ] as const,
      ),
    ]);
  }
  if (own.additionalProperties) {
    widened.additionalProperties = widenPart(own.additionalProperties, values);
  }
  const items = members.flatMap((member) => [member.items, member.prefixItems].flat());
  if (own.items) widened.items = widenPart(own.items, items);
  if (isArray(own.prefixItems)) {
    widened.prefixItems = own.prefixItems.map((item) => widenPart(item, items));
  }
  if (isArray(own.anyOf)) widened.anyOf = own.anyOf.map((member) => widenPart(member, members));
  if (isDeepStrictEqual(widened, own)) return schema;
  // Its mapping points at the members as they were.
  delete widened.discriminator;
  return widened;
}

function membersOf(schema: JsonSchema, components: Components): JsonSchema[] {
  const own = components.resolve(schema);
  const members = own.anyOf ?? own.oneOf;
  return isArray(members)
    ? members.map((member) => components.resolve(member as JsonSchema))
    : [own];
}
