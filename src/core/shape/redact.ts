import { DEFINITION, isTransform, type Definition } from '../model/definition';
import type { Layout } from '../model/shape';
import { innerTypesOf, isCollection, membersOf, partsOf, type Union } from '../model/structure';
import { cached } from '../values/cache';
import {
  INSPECT,
  isArray,
  isDate,
  isMap,
  isSet,
  objectFrom,
  type Dictionary,
} from '../values/objects';
import { isUpload } from '../values/upload';
import { exposesSecret, riskyMembersOf } from './exposure';
import { memberOfDto } from './instance';
import {
  fieldTypeOf,
  holdersAmong,
  isSecret,
  secretKeysOf,
  typeUnder,
  type SecretKeys,
} from './secrets';

/** What a log shows in place of a secret. Without a mask, the key is left out. */
const MASK = '[secret]';
type Mask = typeof MASK | undefined;

const HIDDEN = Symbol('hidden');

/** A copy of a list, a Set, a Map or an object, with other values. */
function mapEntries(value: object, map: (key: string, item: unknown) => unknown): unknown {
  if (isArray(value) || isSet(value)) {
    const items = Array.from(value, (item, index) => map(String(index), item));
    return isSet(value) ? new Set(items) : items;
  }
  const entries = (isMap(value) ? [...value] : Object.entries(value))
    .map(([key, item]) => [key, map(String(key), item)] as [string, unknown])
    .filter(([, item]) => item !== HIDDEN);
  return isMap(value) ? new Map(entries) : objectFrom(entries);
}

/**
 * Data without its secrets, where no type says what it is made of. A key with a secret's name is
 * hidden, unless the data still has the form of `expected`, and that has a public field there.
 */
export function redact(
  data: unknown,
  keys: SecretKeys,
  expected: readonly Definition[],
  mask?: Mask,
): unknown {
  const ancestors = new Set<object>();

  function visit(value: unknown, types: readonly Definition[]): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const isFinal = isDate(value) || ArrayBuffer.isView(value) || isUpload(value);
    if (isFinal || keys.closedClasses.has(value.constructor)) return value;
    if (ancestors.has(value)) {
      if (mask) return '[Circular]';
      throw new TypeError('A value that refers to itself cannot be written');
    }
    ancestors.add(value);
    const shown = viewOf(value, mask);
    const result = shown === value ? visitEntries(value, holdersAmong(types)) : visit(shown, types);
    ancestors.delete(value);
    return result;
  }

  const visitEntries = (value: object, holders: readonly Definition[]): unknown =>
    mapEntries(value, (key, item) => {
      const fields = holders.flatMap((holder) => fieldTypeOf(holder, key) ?? []);
      const isPublic = fields.length > 0 && !fields.some((type) => isSecret(type));
      if (!isPublic && !isArray(value) && !isSet(value) && keys.has(key)) return mask ?? HIDDEN;
      return visit(
        item,
        holders.flatMap((holder) => typeUnder(holder, key) ?? []),
      );
    });

  return visit(data, expected);
}

/** What an object shows of itself: an ORM's entity in JSON, or a DTO in a log. */
function viewOf(value: object, mask: Mask): unknown {
  const { toJSON, [INSPECT]: inspect } = value as { toJSON?: unknown; [INSPECT]?: unknown };
  const isDto = Object.hasOwn(value, INSPECT) || DEFINITION in Object(value.constructor);
  const view = mask ? isDto && inspect : toJSON;
  return typeof view === 'function' ? (view.call(value, null) as unknown) : value;
}

/** Whether the user may supply a type's value, in place of a DTO that hides its own secrets. */
const mayBeUsersData = (type: Definition): boolean =>
  type.steps.some(isTransform) || !!type.fallbacks;

/** Whether a type's value may hold a secret that no DTO inside it hides: in the user's data, or in a union's other member. */
const hasLooseSecrets = cached((definition: Definition): boolean => {
  const types = new Set([definition]);
  for (const type of types) {
    const { structure } = type.kind;
    if (mayBeUsersData(type) && secretKeysOf(type)) return true;
    if (structure.form === 'union' && riskyMembersOf(structure).length > 0) return true;
    for (const inner of [...partsOf(type), ...membersOf(type)]) types.add(inner);
  }
  return false;
});

function withoutLooseSecrets(value: unknown, type: Definition | undefined, mask: Mask): unknown {
  if (typeof value !== 'object' || value === null || !type || !hasLooseSecrets(type)) return value;
  const { structure } = type.kind;
  const isLoose =
    mayBeUsersData(type) || (structure.form === 'union' && !isSafeMember(structure, value));
  if (isLoose) return redact(value, secretKeysOf(type) as SecretKeys, [type], mask);
  if (structure.form === 'union') {
    return withoutLooseSecrets(value, structure.memberByValue.get(value), mask);
  }
  return isCollection(type)
    ? mapEntries(value, (key, item) => withoutLooseSecrets(item, typeUnder(type, key), mask))
    : withoutLooseSecrets(value, innerTypesOf(type)[0], mask);
}

function isSafeMember(union: Union, value: object): boolean {
  const member = memberOfDto(union, value);
  return member !== undefined && !exposesSecret(union, member, value);
}

export const hasSecrets = ({ fields, rest }: Layout): boolean =>
  [...fields.map((field) => field.definition), ...(rest ? [rest] : [])].some(
    (type) => isSecret(type) || hasLooseSecrets(type),
  );

const withoutSecrets = (data: object, { fields, rest }: Layout, mask?: Mask): unknown =>
  mapEntries(data, (key, item) => {
    const type = fields.find((field) => field.key === key)?.definition ?? rest;
    return type && isSecret(type) ? (mask ?? HIDDEN) : withoutLooseSecrets(item, type, mask);
  });

/** A DTO's fields, as a log may show them. */
export const masked = (data: object, layout: Layout): unknown => withoutSecrets(data, layout, MASK);

/** A plain object has no class to keep its secrets out of logs and responses, so it gets hooks of its own. */
export function hideSecrets(data: Dictionary, layout: Layout): void {
  Object.defineProperty(data, INSPECT, { value: () => masked(data, layout) });
  if (Object.hasOwn(data, 'toJSON')) return;
  Object.defineProperty(data, 'toJSON', { value: () => withoutSecrets(data, layout) });
}
