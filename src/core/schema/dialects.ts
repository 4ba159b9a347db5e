import type { JsonSchema } from '../model/kind';
import { isArray, isPlainObject, objectFrom, withoutUndefined } from '../values/objects';

type Rewrite = (schema: JsonSchema) => JsonSchema;

const HOLD_SCHEMAS = new Set([
  ...['items', 'prefixItems', 'additionalProperties', 'propertyNames', 'contentSchema'],
  ...['anyOf', 'oneOf', 'allOf', 'not', 'if', 'then', 'else', 'contains'],
]);
const HOLD_SCHEMAS_BY_NAME = new Set(['properties', 'patternProperties', '$defs', 'definitions']);

/** Rewrites a schema and every schema in it, innermost first. Defaults and examples are left alone. */
export function rewriteAll(schema: JsonSchema, rewrite: Rewrite): JsonSchema {
  const inner = (value: unknown): unknown => {
    if (isArray(value)) return value.map(inner);
    return isPlainObject(value) ? rewriteAll(value, rewrite) : value;
  };
  const entries = Object.entries(schema).map(([keyword, value]): [string, unknown] => {
    if (!HOLD_SCHEMAS_BY_NAME.has(keyword) || !isPlainObject(value)) {
      return [keyword, HOLD_SCHEMAS.has(keyword) ? inner(value) : value];
    }
    return [keyword, objectFrom(Object.entries(value).map(([name, item]) => [name, inner(item)]))];
  });
  return rewrite(objectFrom(entries));
}

/** Before 2019-09, whatever stands beside `$ref` is ignored. */
function isolateRef({ $ref, ...rest }: JsonSchema): JsonSchema {
  if ($ref === undefined) return rest;
  return Object.keys(rest).length > 0 ? { allOf: [{ $ref }], ...rest } : { $ref };
}

export const toDraft07: Rewrite = ({ prefixItems, dependentRequired, ...schema }) =>
  withoutUndefined({
    ...isolateRef(schema),
    ...(prefixItems ? { items: prefixItems } : {}),
    ...(dependentRequired ? { dependencies: dependentRequired } : {}),
    contentSchema: undefined,
  });

const NOT_IN_OPENAPI_30 = [
  ...['const', 'examples', 'prefixItems', 'propertyNames', 'dependentRequired'],
  ...['contentEncoding', 'contentMediaType', 'contentSchema'],
];

export const toOpenApi30: Rewrite = (modern) => {
  const schema = isolateRef(modern);
  if ('const' in schema) schema.enum = [schema.const];
  if (isArray(schema.examples)) schema.example = schema.examples[0];
  if (isArray(schema.prefixItems)) schema.items = { anyOf: schema.prefixItems };
  if (schema.type === 'array') schema.items ??= {};
  if (schema.type === 'null') Object.assign(schema, { type: ['string', 'null'], enum: [null] });
  const { type } = schema;
  if (isArray(type)) {
    // It has one type for a schema, and a flag for null.
    const nullable = type.includes('null') && { nullable: true };
    const anyOf = type
      .filter((name) => name !== 'null')
      .map((name) =>
        toOpenApi30({ type: name, ...nullable, ...(name === 'array' && { items: schema.items }) }),
      );
    delete schema.type;
    Object.assign(
      schema,
      anyOf.length === 1 ? anyOf[0] : schema.anyOf ? { allOf: [{ anyOf }] } : { anyOf },
    );
  }
  foldExclusive(schema, 'minimum', 'exclusiveMinimum', Math.max);
  foldExclusive(schema, 'maximum', 'exclusiveMaximum', Math.min);
  return objectFrom(Object.entries(schema).filter(([key]) => !NOT_IN_OPENAPI_30.includes(key)));
};

/** OpenAPI 3.0 has one bound a side, and a flag that makes it exclusive. */
function foldExclusive(
  schema: JsonSchema,
  keyword: string,
  flag: string,
  tighter: (a: number, b: number) => number,
): void {
  const exclusive = schema[flag];
  if (typeof exclusive !== 'number') return;
  schema[keyword] = tighter((schema[keyword] ?? exclusive) as number, exclusive);
  schema[flag] = schema[keyword] === exclusive;
}
