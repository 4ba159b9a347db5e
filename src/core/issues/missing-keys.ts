import { isArray, isPlainObject, type Dictionary } from '../values/objects';
import type { PathKey } from './issue';

/** The paths of up to `max` keys that `given` has as JSON, and that `kept` lacks. */
export function missingKeys(given: unknown, kept: unknown, max: number): PathKey[][] {
  const found: PathKey[][] = [];
  const path: PathKey[] = [];

  function compare(value: Partial<{ toJSON: unknown }>, other: unknown): void {
    if (!isArray(other) && !isPlainObject(other)) return;
    const data: unknown =
      typeof value.toJSON === 'function' ? (value.toJSON as () => unknown)() : value;
    if (typeof data !== 'object' || data === null || isArray(data) !== isArray(other)) return;
    for (const key of isArray(data) ? data.keys() : Object.keys(data)) {
      if (found.length >= max) return;
      const item = (data as Dictionary)[key];
      if (typeof key === 'string' && !Object.hasOwn(other, key)) {
        if (!['undefined', 'function', 'symbol'].includes(typeof item)) found.push([...path, key]);
      } else if (typeof item === 'object' && item !== null) {
        path.push(key);
        compare(item, (other as Dictionary)[key]);
        path.pop();
      }
    }
  }

  if (max > 0 && typeof given === 'object' && given !== null) compare(given, kept);
  return found;
}
