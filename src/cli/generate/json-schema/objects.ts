import type { Node } from '../document/node';
import { chain, type Description, type Field } from '../printer/description';
import { conditionalKeys } from './conditions';
import { warnUnchecked, type Context } from './context';
import { fieldOf, isHidden, uncheckedField } from './fields';
import { inTime } from './fits';
import { dependenciesOf, exclusionOf, ruleCalls, sizeCalls, type KeyRule } from './key-rules';
import { requiredOf } from './keywords';
import { recordOf, restOf, type KeyPattern } from './records';
import { patternOf } from './scalars';

/** What one schema says about the values under an object's keys. */
interface KeySchemas {
  readonly properties: Node | undefined;
  readonly patterns: readonly KeyPattern[];
  readonly others: Node | undefined;
}

const keySchemasOf = (schema: Node, context: Context): KeySchemas => ({
  properties: schema.object('properties'),
  patterns: (schema.object('patternProperties')?.children ?? []).map((each) => ({
    pattern: patternOf(each.key, each, context),
    schema: each,
  })),
  others: schema.get('additionalProperties'),
});

/** `waived` are the lists of `oneOf` and `anyOf` that are not checked. */
export function objectOf(
  schemas: readonly Node[],
  counts: readonly KeyRule[],
  waived: readonly Node[],
  context: Context,
): Description {
  const all = schemas.map((schema) => keySchemasOf(schema, context));
  const required = new Set(schemas.flatMap(requiredOf));
  const rules = [
    ...counts,
    ...schemas.flatMap((schema) => [
      ...dependenciesOf(schema),
      ...[schema.get('not')].flatMap((not) => (not && exclusionOf(not)) ?? []),
    ]),
  ];
  const conditional = conditionalKeys(schemas, waived, context);
  const declared = new Set(all.flatMap(({ properties }) => properties?.keys ?? []));
  const keys = new Set([
    ...declared,
    ...required,
    ...rules.flatMap((rule) => rule.keys),
    ...conditional.keys(),
  ]);

  const stated = all.flatMap(({ others }) => others ?? []);
  const others =
    stated.length > 0
      ? stated
      : schemas.flatMap((schema) => schema.get('unevaluatedProperties') ?? []);
  const isClosed = others.some(({ value }) => value === false);
  const patterns = all.flatMap((each) => each.patterns);
  const isStrict = isClosed && patterns.length === 0;
  if (keys.size === 0 && !isStrict) {
    return recordOf(schemas, patterns, others, context);
  }

  const [fields, hidden]: [Field[], string[]] = [[], []];
  for (const key of keys) {
    const roots = all.flatMap((each) =>
      schemasUnder(key, each, declared.has(key) || conditional.has(key), context),
    );
    const possible = roots.length > 0 ? [] : [...(conditional.get(key) ?? [])];
    if (key === '__proto__') {
      context.warn(roots[0] ?? (schemas[0] as Node), 'no field can be named __proto__');
    } else if (isHidden(roots, context) || possible.some((each) => isHidden([each], context))) {
      hidden.push(key);
    } else if (possible.length > 0) {
      fields.push(uncheckedField(key, possible, required.has(key), context));
    } else fields.push(fieldOf(key, roots, required.has(key), context));
  }
  warnUnchecked(schemas, ['propertyNames'], context);
  const rest = isStrict ? undefined : restOf(patterns, others, context);
  if (rest && context.direction === 'response') {
    context.warn(
      patterns[0]?.schema ?? (others[0] as Node),
      'a response has the keys beyond its properties only if the handler returns a DTO of this type',
    );
  }
  // A client may send back what it has got.
  const ignore =
    hidden.length > 0 && context.direction === 'request' && (isStrict || rest) ? hidden : undefined;
  const options = { ...(isStrict && { strict: true }), ...(ignore && { ignore }) };
  return chain({ form: 'shape', fields, rest, options }, [
    ...sizeCalls(schemas, fields, required, isStrict, context),
    ...ruleCalls(rules, fields, context),
  ]);
}

/** `isDeclared` says that some schema of the object names the key. */
function schemasUnder(
  key: string,
  { properties, patterns, others }: KeySchemas,
  isDeclared: boolean,
  context: Context,
): Node[] {
  const own = [
    ...[properties?.own(key)].flatMap((schema) =>
      schema?.value === null ? schema.standIn(true) : (schema ?? []),
    ),
    ...patterns
      .filter(({ pattern, schema }) => pattern && inTime(schema, () => pattern.test(key)))
      .map(({ schema }) => schema),
  ];
  if (own.length > 0 || !others) return own;
  if (others.value !== false || !isDeclared) return [others];
  // Generators write this for a subclass, and do not mean it.
  context.warn(
    others,
    'this would reject the properties of the schemas that it is merged with, and those are accepted',
  );
  return [];
}
