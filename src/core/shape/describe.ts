import { isRequired, mayBeAbsent } from '../model/definition';
import type { Describer, JsonSchema } from '../model/kind';
import type { Mode } from '../model/mode';
import type { Layout, Shape } from '../model/shape';
import { objectFrom, withoutUndefined, type Dictionary } from '../values/objects';
import { isSecret } from './secrets';

export function describeShape(shape: Shape, describer: Describer, outer: Mode): JsonSchema {
  const layout = shape.layout(outer);
  const { isInput } = describer;
  const fields = layout.fields
    .filter(({ definition }) => isInput || !isSecret(definition))
    .map(({ definition, wireName, outputName }) => ({
      name: isInput ? wireName : outputName,
      schema: describer.describe(definition, layout.mode),
      isRequired: isInput ? isRequired(definition) : !mayBeAbsent(definition),
    }));
  for (const name of isInput ? layout.ignored : []) {
    fields.push({ name, schema: { description: 'Ignored.' }, isRequired: false });
  }
  const counts = isInput ? countsOf(layout) : [];
  const required = fields.filter((field) => field.isRequired).map((field) => field.name);
  const others = layout.rest && describer.describe(layout.rest, layout.mode);
  return withoutUndefined({
    type: 'object',
    description: shape.spec.options.description,
    properties: objectFrom(fields.map(({ name, schema }) => [name, schema])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: layout.isStrict ? false : others,
    allOf: counts.length > 0 ? counts : undefined,
    dependentRequired: isInput ? dependenciesOf(layout) : undefined,
  });
}

/** After `partial()`, a key that a rule names calls for the others that it needs. */
function dependenciesOf({ fields, rules }: Layout): Dictionary | undefined {
  const entries = fields.flatMap(({ key, wireName }) => {
    const needs = rules.flatMap((rule) => (rule.keys.includes(key) ? rule.needs : []));
    const others = fields.filter(
      (field) => field.key !== key && needs.includes(field.key) && !field.definition.default,
    );
    return others.length > 0 ? [[wireName, others.map((field) => field.wireName)] as const] : [];
  });
  return entries.length > 0 ? objectFrom(entries) : undefined;
}

const countsOf = ({ fields, rules }: Layout): JsonSchema[] =>
  rules.flatMap(({ keys, check }) => {
    if (typeof check === 'function') return [];
    const anyOf = fields
      .filter(({ key }) => keys.includes(key))
      .map(({ wireName }) => ({ required: [wireName] }));
    return check.allowsMore
      ? { anyOf }
      : { oneOf: check.needsOne ? anyOf : [...anyOf, { not: { anyOf } }] };
  });
