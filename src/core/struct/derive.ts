import { functionMistake, messageMistake } from '../checks/rules';
import { DefinitionError } from '../issues/errors';
import { definitionOf } from '../model/definition';
import type { Fields } from '../model/infer';
import type { CrossRule, ShapeSpec } from '../model/shape';
import { Type } from '../types/type';
import { isArray } from '../values/objects';

/** A new struct keeps its parent's options, but not what names or describes the parent. */
const derived = (spec: ShapeSpec, fields: Fields, rules: readonly CrossRule[]): ShapeSpec => ({
  fields: Object.freeze(fields),
  options: { ...spec.options, name: undefined, description: undefined },
  rules,
});

function expectKeys({ fields }: ShapeSpec, keys: readonly string[], method: string): void {
  const unknown = keys.find((key) => !Object.hasOwn(fields, key));
  if (unknown !== undefined) {
    throw new DefinitionError(`${method}() names ${unknown}, which is not a field`);
  }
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
    needs: [...rule.needs, ...alwaysPresent(spec, rule.keys)],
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
  const rules = spec.rules.filter((rule) => rule.keys.some(isKept));
  const split = rules.find((rule) => !rule.keys.every(isKept));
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

export function partial(spec: ShapeSpec): ShapeSpec {
  const fields = Object.entries(spec.fields).map(
    ([key, schema]) =>
      [key, new Type({ ...definitionOf(schema), optional: true, default: undefined })] as const,
  );
  return derived(spec, Object.fromEntries(fields), keepNeeds(spec));
}

export function withRule(spec: ShapeSpec, rule: CrossRule): ShapeSpec {
  const { keys, check, at, message } = rule;
  if (!isArray(keys) || keys.length === 0) {
    throw new DefinitionError(
      "check() must name at least one field, as in check(['a', 'b'], rule)",
    );
  }
  const mistake = functionMistake(check, 'check') ?? messageMistake(message);
  if (mistake) throw new DefinitionError(`The rule across ${keys.join(', ')} ${mistake}`);
  expectKeys(spec, at === undefined ? keys : [...keys, at], 'check');
  return { ...spec, rules: [...spec.rules, { ...rule, keys: [...keys] }] };
}
