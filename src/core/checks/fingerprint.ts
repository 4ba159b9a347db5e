import { findDefinition } from '../model/definition';
import { isArray, isDate, isMap, isPlainObject, isSet } from '../values/objects';

/**
 * Makes a function that gives two values the same text exactly when they are equal by value.
 * Texts can go in a Set, which keeps the search for duplicates linear.
 */
export function createFingerprinter(): (value: unknown) => string {
  const identities = new Map<unknown, number>();
  const ancestors = new Set<object>();

  function byIdentity(value: unknown): string {
    if (!identities.has(value)) identities.set(value, identities.size);
    return `#${String(identities.get(value))}`;
  }

  function print(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function' || typeof value === 'symbol') return byIdentity(value);
    if (typeof value !== 'object' || value === null) return String(value);
    if (ancestors.has(value)) return byIdentity(value);
    ancestors.add(value);
    const text = printObject(value);
    ancestors.delete(value);
    return text;
  }

  const unordered = (items: Iterable<unknown>): string => Array.from(items, print).sort().join();

  function printObject(value: object): string {
    if (isArray(value)) return `[${value.map(print).join()}]`;
    if (isPlainObject(value)) return `{${unordered(Object.entries(value))}}`;
    if (isDate(value)) return `Date(${value.getTime()})`;
    if (isSet(value)) return `Set(${unordered(value)})`;
    if (isMap(value)) return `Map(${unordered(value)})`;
    if (value instanceof Uint8Array) return `Bytes(${value.join()})`;
    return `${byIdentity(Object.getPrototypeOf(value))}(${printInstance(value)})`;
  }

  function printInstance(value: { toJSON?: unknown }): string {
    const entries = Object.entries(value);
    // A struct's toJSON hides its secrets. Another class's may be the only view of its state.
    if (findDefinition(value.constructor)) return unordered(entries);
    if (typeof value.toJSON === 'function') return print((value.toJSON as () => unknown)());
    return entries.length > 0 ? unordered(entries) : byIdentity(value);
  }

  return print;
}
