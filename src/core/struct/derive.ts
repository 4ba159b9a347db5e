import { DefinitionError } from '../issues/errors';
import { definitionOf, type Definition } from '../model/definition';
import type { Fields } from '../model/infer';
import { JSON_MODE } from '../model/mode';
import type { CrossRule, ShapeSpec } from '../model/shape';
import { expectKeys } from '../shape/declare-rules';
import { layoutOf } from '../shape/layout';
import { Type } from '../types/type';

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
  return keys.filter((key) => {
    const definition = definitionOf(fields[key]);
    return !definition.optional || definition.default;
  });
}

/** A rule's function was written for fields that are there, so it keeps needing them. */
const keepNeeds = (spec: ShapeSpec): CrossRule[] =>
  spec.rules.map((rule) => ({
    ...rule,
    needs:
      typeof rule.check === 'function' ? [...rule.needs, ...alwaysPresent(spec, rule.keys)] : [],
  }));

export const extend = (spec: ShapeSpec, fields: Fields): ShapeSpec =>
  derived(spec, { ...spec.fields, ...fields }, keepNeeds(spec));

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

export function partial(
  spec: ShapeSpec,
  deepen = (definition: Definition): Definition => definition,
): ShapeSpec {
  const fields = Object.entries(spec.fields).map(
    ([key, schema]) =>
      [
        key,
        new Type({ ...deepen(definitionOf(schema)), optional: true, default: undefined }),
      ] as const,
  );
  return derived(spec, Object.fromEntries(fields), keepNeeds(spec));
}
