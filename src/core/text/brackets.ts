import {
  getOwn,
  isArray,
  isPlainObject,
  objectFrom,
  setOwn,
  type Dictionary,
} from '../values/objects';
import { MIXED, UNINDEXED, unwrap } from './markers';
import type { Pair } from './urlencoded';

/**
 * Builds the tree that bracketed keys spell. An index stays a key, so a huge one costs nothing,
 * and only the field's type decides whether `a[5]` is an item of a list or an entry of a record.
 * `bare` stands for a key that came without a value.
 */
export function nest(
  pairs: readonly Pair[],
  split: (key: string) => string[],
  bare: unknown,
): Dictionary {
  const root: Dictionary = {};
  for (const [key, value] of pairs) {
    const path = split(key);
    const emptyAt = path.indexOf('', 1);
    const keys = emptyAt < 0 ? path : path.slice(0, emptyAt);
    const name = keys.pop() as string;
    const parent = branchAt(root, keys);
    if (!parent) continue;
    const present = getOwn(parent, name);
    if (emptyAt < 0) {
      setOwn(parent, name, merge(present, value === undefined ? bare : value));
    } else if (emptyAt < path.length - 1) setOwn(parent, name, UNINDEXED);
    // qs writes an empty list as `a[]`, with no value.
    else setOwn(parent, name, value === undefined ? (present ?? []) : merge(present ?? [], value));
  }
  return root;
}

function branchAt(root: Dictionary, keys: readonly string[]): Dictionary | undefined {
  let branch = root;
  for (const key of keys) {
    const child = getOwn(branch, key) ?? {};
    if (!isPlainObject(child)) {
      if (child !== UNINDEXED) setOwn(branch, key, MIXED);
      return undefined;
    }
    setOwn(branch, key, child);
    branch = child;
  }
  return branch;
}

function merge(present: unknown, value: unknown): unknown {
  if (present === undefined) return value;
  if (present === UNINDEXED) return present;
  if (present === MIXED || isPlainObject(present)) return MIXED;
  if (!isArray(present)) return [present, value];
  (present as unknown[]).push(value);
  return present;
}

/** The pairs that another parser's tree stands for, so that it can be nested again by our rules. */
export function* flatten(tree: object, maxDepth: number, prefix?: string): Generator<Pair> {
  const entries = Object.entries(tree) as [string, unknown][];
  const isRepeatedKey =
    prefix !== undefined &&
    isArray(tree) &&
    entries.length === tree.length &&
    !entries.some(([, value]) => isArray(value) || isPlainObject(value));
  if (isRepeatedKey) {
    const key = prefix.endsWith('[]') ? prefix : `${prefix}[]`;
    if (entries.length === 0) yield [key, undefined];
    for (const [, value] of entries) yield [key, value];
    return;
  }
  for (const [name, value] of entries) {
    // Past its own depth limit, qs leaves the rest of a key in one piece, brackets and all.
    const key = prefix === undefined ? name : prefix + (/^\[.*\]$/.test(name) ? name : `[${name}]`);
    if (isArray(value) || isPlainObject(value)) {
      if (maxDepth > 0) yield* flatten(value, maxDepth - 1, key);
      else yield [key, ''];
    } else if (value !== undefined) yield [key, value];
  }
}

/** A tree as the user's code may see it, with empty text in place of the markers. */
export function withoutMarkers(tree: unknown): unknown {
  if (typeof tree === 'symbol') return '';
  if (isArray(tree)) return tree.map(withoutMarkers);
  if (!isPlainObject(tree)) return unwrap(tree);
  return objectFrom(Object.entries(tree).map(([key, value]) => [key, withoutMarkers(value)]));
}
