import { DefinitionError } from '../issues/errors';
import {
  type Definition,
  DEFINITION,
  definitionOf,
  findDefinition,
  isRule,
  mayBeAbsent,
} from '../model/definition';
import type { Fields, Schema } from '../model/infer';
import type { Kind } from '../model/kind';
import { JSON_MODE } from '../model/mode';
import type { CrossRule, ShapeSpec } from '../model/shape';
import { isStandardSchema } from '../model/standard';
import { cached } from '../values/cache';
import { type Dictionary, isRecord } from '../values/objects';
import { expectKeys } from './declare-rules';
import { layoutOf } from './layout';

/** A new struct keeps its parent's options, but not what names or describes the parent. */
function derived(spec: ShapeSpec, fields: Fields, rules: readonly CrossRule[]): ShapeSpec {
  const options = { ...spec.options, name: undefined, description: undefined };
  const own = {
    fields: Object.freeze(fields),
    options,
    rules: rules.map((rule) => (rule.coversAll ? { ...rule, keys: Object.keys(fields) } : rule)),
  };
  // A key that has become a field is read.
  const ignore = options.ignore?.filter(
    (key) => layoutOf(own, JSON_MODE).indexOf(key) === undefined,
  );
  return { ...own, options: { ...options, ignore } };
}

/** The keys that a DTO always has. */
function alwaysPresent({ fields }: ShapeSpec, keys: readonly string[]): string[] {
  return keys.filter((key) => !mayBeAbsent(definitionOf(fields[key])));
}

/** A rule's function was written for fields that are there, so it keeps needing them. */
const keepNeeds = (spec: ShapeSpec): CrossRule[] =>
  spec.rules.map((rule) => ({
    ...rule,
    needs:
      typeof rule.check === 'function' ? [...rule.needs, ...alwaysPresent(spec, rule.keys)] : [],
  }));

export function extend(spec: ShapeSpec, fields: Fields): ShapeSpec {
  // A type or a struct would be spread to nothing.
  if (!isRecord(fields) || findDefinition(fields) || isStandardSchema(fields)) {
    throw new DefinitionError('extend() takes a plain object of fields');
  }
  return derived(spec, { ...spec.fields, ...fields }, keepNeeds(spec));
}

export function select(
  spec: ShapeSpec,
  keys: readonly string[],
  method: 'pick' | 'omit',
): ShapeSpec {
  expectKeys(spec, keys, method);
  const isKept = (key: string): boolean => keys.includes(key) === (method === 'pick');
  const rules = spec.rules.filter((rule) => rule.coversAll ?? rule.keys.some(isKept));
  const split = rules.find((rule) => !rule.coversAll && !rule.keys.every(isKept));
  if (split) {
    throw new DefinitionError(
      `${method}() would split the rule across ${split.keys.join(', ')}; keep all of them or none`,
    );
  }
  return derived(
    spec,
    Object.fromEntries(Object.entries(spec.fields).filter(([key]) => isKept(key))),
    rules,
  );
}

/** A definition in the place of a type, where no user sees it. */
export const schemaOf = (definition: Definition): Schema => ({ [DEFINITION]: definition }) as never;

/** `change` makes the type of a field from its optional form. */
export function partial(spec: ShapeSpec, change: (definition: Definition) => Schema): ShapeSpec {
  const fields = Object.entries(spec.fields).map(([key, schema]) => {
    const optional = {
      ...definitionOf(schema),
      optional: true,
      default: undefined,
      ifMissing: undefined,
    };
    return [key, change(optional)] as const;
  });
  return derived(spec, Object.fromEntries(fields), keepNeeds(spec));
}

/** So that a recursive struct gives a recursive patch, and not an endless one. */
const patchOf = cached((kind: Kind): Kind => kind.patch?.(deepened) ?? kind);

/** A type as a JSON merge patch has it: each shape in it is partial, but not inside a list or a union. */
export function deepened(definition: Definition): Definition {
  const { kind, steps, serialize } = definition;
  // The user's code on a nested value was written for all of it.
  if (serialize ?? steps.some(isRule)) return definition;
  const patch = patchOf(kind);
  // A fallback is a whole value, and would overwrite what the patch leaves out.
  return patch === kind
    ? definition
    : { ...definition, kind: patch, named: undefined, fallbacks: undefined };
}

/** The option of `partial` or of `extend`. */
export function flagOf(method: string, options: object | undefined, name: string): boolean {
  const { [name]: flag = false, ...others } = (options ?? {}) as Dictionary;
  if (typeof flag === 'boolean' && Object.keys(others).length === 0) return flag;
  throw new DefinitionError(`${method}() takes ${name} as true or false, and no other option`);
}
