import { bare, isTransform, type Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import {
  contentOf,
  formOf,
  innerTypesOf,
  isCollection,
  nestedTypesOf,
  partsOf,
  shapeOf,
  typesIn,
} from '../model/structure';
import { cached } from '../values/cache';

/** Whether a type is a secret, or a list, record or union with one in it. */
export function isSecret(definition: Definition, seen = new Set<Definition>()): boolean {
  if (definition.secret) return true;
  if (seen.has(definition)) return false;
  seen.add(definition);
  return nestedTypesOf(definition).some((inner) => isSecret(inner, seen));
}

/** Whether a type writes all of its value, whatever that is. */
export const filtersNothing = (type: Definition): boolean =>
  type.steps.some(isTransform) || contentOf(type) === 'anything';

/** Whether a type's value may have keys that no shape declares, at any depth. */
export const isOpen = (definition: Definition): boolean =>
  typesIn(definition).some(
    (type) =>
      filtersNothing(type) || contentOf(type) === 'entries' || shapeOf(type)?.spec.options.rest,
  );

/** `rename` and `ignoreCase` let a client spell a key in other ways. */
const fold = (key: string): string => key.toLowerCase().replace(/(?<=.)[-_]/g, '');

/** The secrets of a type by name, for data in which they may have moved. */
export interface SecretKeys {
  readonly has: (key: string) => boolean;
  /** The type's classes whose instances have only declared keys at every depth, and so hide their own secrets. */
  readonly closedClasses: ReadonlySet<unknown>;
}

/** Null for a type that has no secret at any depth. */
export const secretKeysOf = cached((definition: Definition): SecretKeys | null => {
  const [secret, open] = [new Set<string>(), new Set<string>()];
  const closedClasses = new Set<unknown>();
  let hasSecretRest = false;
  for (const holder of typesIn(definition)) {
    const shape = shapeOf(holder);
    if (!shape) continue;
    const { fields, rest } = shape.layout(JSON_MODE);
    for (const { key, names, outputName, definition: type } of fields) {
      for (const name of [key, outputName, ...names]) {
        (isSecret(type) ? secret : open).add(fold(name));
      }
    }
    if (rest) hasSecretRest ||= isSecret(rest);
    if (shape.struct && !isOpen(bare(holder.kind))) closedClasses.add(shape.struct.owner);
  }
  const has = (key: string): boolean =>
    secret.has(fold(key)) || (hasSecretRest && !open.has(fold(key)));
  return secret.size > 0 || hasSecretRest ? { has, closedClasses } : null;
});

/** The types that hold a value themselves, looking through unions, lazy types and `t.json`. */
export function holdersAmong(
  types: readonly Definition[],
  stopsAt: (type: Definition) => boolean = () => false,
): Definition[] {
  const found = new Set(types);
  const holders: Definition[] = [];
  for (const type of found) {
    const inner = innerTypesOf(type);
    if (inner.length === 0 || stopsAt(type)) holders.push(type);
    else for (const each of inner) found.add(each);
  }
  return holders;
}

/** The type of a shape's field, by its property name or by any spelling of its wire names. */
export function fieldTypeOf(holder: Definition, key: string): Definition | undefined {
  const fields = shapeOf(holder)?.layout(JSON_MODE).fields ?? [];
  return (
    fields.find((field) => field.key === key) ??
    fields.find(({ names }) => names.map(fold).includes(fold(key)))
  )?.definition;
}

/** The type that a holder declares under a key or an index. */
export function typeUnder(holder: Definition, key: string): Definition | undefined {
  if (isCollection(holder)) {
    return formOf(holder) === 'tuple' ? partsOf(holder)[Number(key)] : partsOf(holder).at(-1);
  }
  return fieldTypeOf(holder, key) ?? shapeOf(holder)?.layout(JSON_MODE).rest;
}
