import type { Node } from '../document/node';
import {
  call,
  type Call,
  chain,
  type Description,
  type Field,
  hasCall,
  leaf,
} from '../printer/description';
import { NEVER, UNKNOWN, warnUnchecked, type Context } from './context';
import { fieldOf, isHidden } from './fields';
import { inTime } from './fits';
import { dependenciesOf, exclusionOf, type KeyRule } from './key-rules';
import { countsOf, requiredOf } from './keywords';
import { patternOf } from './scalars';
import { unionOf } from './unions';

interface KeyPattern {
  readonly pattern: RegExp | undefined;
  readonly schema: Node;
}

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
    ...conditional,
  ]);

  const stated = all.flatMap(({ others }) => others ?? []);
  const others =
    stated.length > 0
      ? stated
      : schemas.flatMap((schema) => schema.get('unevaluatedProperties') ?? []);
  const isClosed = others.some(({ value }) => value === false);
  const patterns = all.flatMap((each) => each.patterns);
  if (keys.size === 0 && !(isClosed && patterns.length === 0)) {
    return recordOf(schemas, patterns, others, context);
  }

  const [fields, hidden]: [Field[], string[]] = [[], []];
  for (const key of keys) {
    const roots = all.flatMap((each) =>
      schemasUnder(key, each, declared.has(key) || conditional.has(key), context),
    );
    if (key === '__proto__')
      context.warn(roots[0] ?? (schemas[0] as Node), 'no field can be named __proto__');
    else if (isHidden(roots, context)) hidden.push(key);
    else fields.push(fieldOf(key, roots, required.has(key), context));
  }
  warnUnchecked(schemas, ['propertyNames'], context);
  const isStrict = isClosed && patterns.length === 0;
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

/** The keys that only `then`, `else` and their like declare. They are kept, so that no data is lost. */
function conditionalKeys(
  schemas: readonly Node[],
  waived: readonly Node[],
  context: Context,
): Set<string> {
  const branchesOf = (schema: Node): Node[] => [
    ...(schema.get('if') ? ['if', 'then', 'else'].flatMap((key) => schema.get(key) ?? []) : []),
    ...['dependentSchemas', 'dependencies']
      .flatMap((key) => schema.object(key)?.children ?? [])
      .filter(({ kind }) => kind !== 'list'),
  ];
  const branches = new Set([
    ...schemas.flatMap(branchesOf),
    ...waived.flatMap((list) => list.children),
  ]);
  const keys = new Set<string>();
  for (const branch of branches) {
    if (/^depend/.test(branch.parent?.key ?? ''))
      context.warn(branch, 'a dependent schema is not checked');
    const merged = context.merger.mergeOne(branch);
    for (const schema of merged.schemas) {
      const properties = schema.object('properties')?.children ?? [];
      for (const { key } of properties.filter(
        (each) => each.value === null || !isHidden([each], context),
      ))
        keys.add(key);
      for (const key of requiredOf(schema).filter(
        (name) => !properties.some((each) => each.key === name),
      ))
        keys.add(key);
      for (const inner of branchesOf(schema)) branches.add(inner);
    }
    for (const member of merged.choices.flatMap((list) => list.children)) branches.add(member);
  }
  return keys;
}

/** The type of the keys that are no fields. Undefined where the schemas say nothing of them, so that they are dropped. */
function restOf(
  patterns: readonly KeyPattern[],
  others: readonly Node[],
  context: Context,
): Description | undefined {
  const [first] = patterns;
  if (!first) return others.length > 0 ? context.describe(others, 'value') : undefined;
  context.warn(first.schema.parent as Node, 'which key has which of these schemas is not checked');
  const members = [...patterns.map(({ schema }) => [schema]), others];
  return unionOf(
    members.map((roots) => context.describe(roots, 'value')),
    first.schema,
  );
}

function recordOf(
  schemas: readonly Node[],
  patterns: readonly KeyPattern[],
  others: readonly Node[],
  context: Context,
): Description {
  const { min, max } = countsOf(schemas, 'Properties');
  if (min > max || !Number.isSafeInteger(min)) return NEVER;
  const sizes = [
    ...(min > 0 ? [call('min', min)] : []),
    ...(max < Infinity ? [call('max', max)] : []),
  ];
  const names = schemas.flatMap((schema) => schema.get('propertyNames') ?? []);
  const [first] = names;
  const key = first
    ? context.describe([...names, first.standIn({ type: 'string' })], 'key')
    : leaf('string');

  const [only, second] = patterns;
  const isKeyed =
    only?.pattern && !second && others.some(({ value }) => value === false) && key.form === 'leaf';
  const parts = isKeyed
    ? [chain(key, [call('pattern', only.pattern)]), context.describe([only.schema], 'value')]
    : [key, restOf(patterns, others, context) ?? UNKNOWN];
  return key === NEVER
    ? { form: 'shape', fields: [], options: { strict: true } }
    : chain({ form: 'record', parts }, sizes);
}

/** `minProperties` and `maxProperties` count the keys that a struct drops too. */
function sizeCalls(
  schemas: readonly Node[],
  fields: readonly Field[],
  required: ReadonlySet<string>,
  isStrict: boolean,
  context: Context,
): Call[] {
  const { min, max } = countsOf(schemas, 'Properties');
  const canCount = isStrict && fields.length > 0;
  const [needsMore, allowsMore] = [
    min > required.size,
    max < (isStrict ? fields.length : Infinity),
  ];
  const [hasMin, hasMax] = [
    needsMore && canCount && min === 1,
    allowsMore && canCount && max === 1,
  ];
  if (needsMore && !hasMin) warnUnchecked(schemas, ['minProperties'], context);
  if (allowsMore && !hasMax) warnUnchecked(schemas, ['maxProperties'], context);
  return hasMin || hasMax
    ? [call(hasMin ? (hasMax ? 'exactlyOne' : 'atLeastOne') : 'atMostOne')]
    : [];
}

function ruleCalls(rules: readonly KeyRule[], fields: readonly Field[], context: Context): Call[] {
  const byKey = new Map(fields.map((field) => [field.key, field]));

  return rules.flatMap(({ at, keys, call: rule }) => {
    // A `check` sees the DTO, in which a default looks as if it was sent.
    const canSee = (field: Field | undefined): boolean =>
      !!field && !(typeof rule === 'string' && hasCall(field.type, 'default'));
    if (keys.every((key) => canSee(byKey.get(key)))) return rule;
    context.warn(at, 'this rule names a key that has a default or is not read, and is not checked');
    return [];
  });
}
