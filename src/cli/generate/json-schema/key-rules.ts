// The rules for which of an object's keys go together.
import type { Node } from '../document/node';
import { call, hasCall, type Call, type Field } from '../printer/description';
import { keyText, quote } from '../printer/text';
import { warnUnchecked, type Context } from './context';
import { assertionsOf, countsOf, namesIn, requiredOf } from './keywords';

export interface KeyRule {
  readonly at: Node;
  readonly keys: readonly string[];
  readonly call: Call;
}

export const COMBINING = ['$ref', 'allOf', 'anyOf', 'oneOf'];

/** The keywords of a schema that say something about an object. */
const sayingsOf = (schema: Node): string =>
  [...assertionsOf(schema), ...COMBINING.filter((key) => schema.get(key))]
    .filter((key) => key !== 'type' || schema.get(key)?.value !== 'object')
    .join();

/** The keys of a schema that has nothing but `required`. */
const onlyRequired = (schema: Node): string[] | undefined =>
  sayingsOf(schema) === 'required' ? requiredOf(schema) : undefined;

/** The keys of schemas that each require one. */
function singleKeys(members: readonly Node[]): string[] | undefined {
  const keys = members.map(onlyRequired);
  return keys.length > 1 && keys.every((each) => each?.length === 1)
    ? (keys.flat() as string[])
    : undefined;
}

/** For a `oneOf` or an `anyOf` that only counts keys. */
export function countRuleOf(list: Node): KeyRule | undefined {
  const members = list.children;
  const rule = (method: string, keys: string[]): KeyRule => ({
    at: list,
    keys,
    call: call(method, keys),
  });
  const keys = singleKeys(members);
  if (keys) return rule(list.key === 'oneOf' ? 'exactlyOne' : 'atLeastOne', keys);

  // One of the keys, or none of them.
  const [some, last] = [singleKeys(members.slice(0, -1)), members.at(-1) as Node];
  const not = sayingsOf(last) === 'not' ? last.get('not') : undefined;
  const none = not && sayingsOf(not) === 'anyOf' ? singleKeys(not.list('anyOf') ?? []) : undefined;
  return list.key === 'oneOf' && some && String(some) === String(none)
    ? rule('atMostOne', some)
    : undefined;
}

/** For a `not` that rules out two keys together. */
export function exclusionOf(not: Node): KeyRule | undefined {
  const keys = onlyRequired(not);
  return keys?.length === 2 ? { at: not, keys, call: call('atMostOne', keys) } : undefined;
}

const access = (key: string): string =>
  keyText(key) === key ? `value.${key}` : `value[${quote(key)}]`;

/** For `dependentRequired`, and for the lists in `dependencies`. */
export function dependenciesOf(schema: Node): KeyRule[] {
  const entries = ['dependentRequired', 'dependencies'].flatMap(
    (key) => schema.object(key)?.children ?? [],
  );
  return entries
    .filter(({ kind }) => kind === 'list')
    .flatMap((at) =>
      namesIn(at.children).map((needed) => {
        const test = `${access(at.key)} === undefined || ${access(needed)} !== undefined`;
        const message = quote(`must have ${needed} if it has ${at.key}`);
        return {
          at,
          keys: [at.key, needed],
          call: `check((value): boolean => ${test}, ${message})`,
        };
      }),
    );
}

/** `minProperties` and `maxProperties` count the keys that a struct drops too. */
export function sizeCalls(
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

export function ruleCalls(
  rules: readonly KeyRule[],
  fields: readonly Field[],
  context: Context,
): Call[] {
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
