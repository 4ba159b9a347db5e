import type { Node } from '../document/node';

export type JsonType = 'string' | 'integer' | 'number' | 'boolean' | 'array' | 'object';

/** The keywords that say something about one type alone. */
export const KEYWORDS_OF = {
  string: ['minLength', 'maxLength', 'pattern'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  array: [
    'items',
    'prefixItems',
    'minItems',
    'maxItems',
    'uniqueItems',
    'contains',
    'unevaluatedItems',
  ],
  object: [
    'properties',
    'required',
    'additionalProperties',
    'patternProperties',
    'propertyNames',
    'minProperties',
    'maxProperties',
    'unevaluatedProperties',
    'dependentRequired',
    'dependentSchemas',
    'dependencies',
  ],
} as const;

const ASSERTIONS = new Set<string>([
  ...Object.values(KEYWORDS_OF).flat(),
  ...['type', 'enum', 'const', 'format', 'not', 'if', '$dynamicRef', '$recursiveRef'],
]);

/** The keywords by which a schema itself narrows its values, as opposed to those that combine schemas. */
export const assertionsOf = (schema: Node): string[] =>
  schema.keys.filter((key) => ASSERTIONS.has(key) && (key === 'const' || schema.get(key)));

const TYPES: readonly string[] = [
  'null',
  'string',
  'integer',
  'number',
  'boolean',
  'array',
  'object',
];

/** Undefined where it has no `type`. */
export function typesOf(schema: Node): string[] | undefined {
  const type = schema.get('type');
  // YAML reads the type null as a value.
  return (type?.kind === 'list' ? type.children : type && [type])?.map((each) => {
    const name = String(each.value);
    if (!TYPES.includes(name)) throw each.error(`type must be one of ${TYPES.join(', ')}`);
    return name;
  });
}

/** The types other than null that all the schemas allow. Undefined where none has a `type`. */
export function commonTypes(schemas: readonly Node[]): JsonType[] | undefined {
  const lists = schemas.map(typesOf).filter((types) => types !== undefined);
  if (lists.length === 0) return undefined;
  const allows = (types: readonly string[], type: string): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'));
  const common = [...new Set(lists.flat())].filter(
    (type): type is JsonType => type !== 'null' && lists.every((types) => allows(types, type)),
  );
  return common.includes('number') ? common.filter((type) => type !== 'integer') : common;
}

/** The values of `const` or `enum`. */
export function valuesOf(schema: Node): unknown[] | undefined {
  const [only, listed] = [schema.own('const'), schema.list('enum')?.map(({ data }) => data)];
  if (!only) return listed;
  const text = JSON.stringify(only.data);
  return (listed ?? [only.data]).filter((value) => JSON.stringify(value) === text);
}

/** The names in `required`. `required: true` on a property is of draft 3, and says nothing now. */
export function requiredOf(schema: Node): string[] {
  if (typeof schema.get('required')?.value === 'boolean') return [];
  return namesIn(schema.list('required') ?? []);
}

export const namesIn = (nodes: readonly Node[]): string[] =>
  nodes.map((node) => {
    if (node.kind !== 'value') throw node.error('this must be a string');
    return String(node.value);
  });

/** The largest and the smallest of a count such as `minLength` and `maxLength`, among all the schemas. */
export function countsOf(schemas: readonly Node[], noun: string): { min: number; max: number } {
  const all = (key: string): number[] =>
    schemas.flatMap((schema) => {
      const count = schema.number(key);
      if (count === undefined) return [];
      if (count < 0 || !Number.isInteger(count)) {
        throw schema.error(`${key} must be a whole number, 0 or more`);
      }
      return count;
    });
  const max = Math.min(...all(`max${noun}`));
  // No value is that large.
  return {
    min: Math.max(0, ...all(`min${noun}`)),
    max: Number.isSafeInteger(max) ? max : Infinity,
  };
}

const SINGLE = [
  'items',
  'additionalItems',
  'additionalProperties',
  'unevaluatedProperties',
  'then',
  'else',
];
const SEVERAL = ['allOf', 'anyOf', 'oneOf', 'prefixItems', 'properties', 'patternProperties'];

/** The schemas right inside one that can describe a part of its value. */
export const subschemasOf = (schema: Node): Node[] => [
  ...SINGLE.flatMap((key) => schema.get(key) ?? []).flatMap((each) =>
    each.kind === 'list' ? each.children : each,
  ),
  ...SEVERAL.flatMap((key) => schema.get(key)?.children ?? []),
];
