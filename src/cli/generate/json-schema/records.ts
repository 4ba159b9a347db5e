// The keys of an object that no property names.
import type { Node } from '../document/node';
import { call, chain, leaf, type Description } from '../printer/description';
import { NEVER, UNKNOWN, type Context } from './context';
import { countsOf } from './keywords';
import { unionOf } from './unions';

export interface KeyPattern {
  readonly pattern: RegExp | undefined;
  readonly schema: Node;
}

/** The type of the keys that are no fields. Undefined where the schemas say nothing of them, so that they are dropped. */
export function restOf(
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

export function recordOf(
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
