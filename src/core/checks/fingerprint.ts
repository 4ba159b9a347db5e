import { findDefinition } from '../model/definition';
import type { Run } from '../model/run';
import { type Dictionary, isArray, isDate, isMap, isPlainObject, isSet } from '../values/objects';
import { isUpload } from '../values/upload';

export type Fingerprinter = (value: unknown) => string;

/** A longer text is replaced by its number, so that no text grows with the depth of its value. */
const SHORT_TEXT = 40;

/**
 * Makes a function that gives two values the same text exactly when they are equal by value.
 * Texts can go in a Set, which keeps the search for duplicates linear.
 */
export function createFingerprinter(): Fingerprinter {
  const identities = new Map<unknown, string>();
  const longTexts = new Map<unknown, string>();
  /** Sets within sets would otherwise be printed again at every level. */
  const printed = new WeakMap<object, string>();
  const ancestors = new Set<object>();

  function numbered(numbers: Map<unknown, string>, key: unknown, sign: string): string {
    if (!numbers.has(key)) numbers.set(key, `${sign}${numbers.size}`);
    return numbers.get(key) as string;
  }

  const byIdentity = (value: unknown): string => numbered(identities, value, '#');

  const shorten = (text: string): string =>
    text.length > SHORT_TEXT ? numbered(longTexts, text, '@') : text;

  function print(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return shorten(`${value.toString(32)}:`);
    if (typeof value === 'function' || typeof value === 'symbol') return byIdentity(value);
    // V8 hashes a text with a secret seed, unless that is nothing but digits.
    if (typeof value !== 'object' || value === null) return `=${String(value)}`;
    if (ancestors.has(value)) return byIdentity(value);
    const known = printed.get(value);
    if (known) return known;
    ancestors.add(value);
    const text = shorten(printObject(value));
    ancestors.delete(value);
    if (text.startsWith('@') && Symbol.iterator in value && Object.isFrozen(value)) {
      printed.set(value, text);
    }
    return text;
  }

  const unordered = (items: Iterable<unknown>): string => Array.from(items, print).sort().join();

  function printFields(value: object): string {
    let text = '';
    for (const key of Object.keys(value).sort()) {
      text += `${key.length}:${key}${print((value as Dictionary)[key])},`;
    }
    return text;
  }

  function printObject(value: object): string {
    if (isArray(value)) return `[${value.map(print).join()}]`;
    if (isPlainObject(value)) return `{${printFields(value)}}`;
    if (isDate(value)) return `Date(${value.getTime()})`;
    if (isSet(value)) return `Set(${unordered(value)})`;
    if (isMap(value)) return `Map(${unordered(value)})`;
    if (value instanceof Uint8Array) return `Bytes(${value.join()})`;
    return `${byIdentity(Object.getPrototypeOf(value))}(${printInstance(value)})`;
  }

  function printInstance(value: { toJSON?: unknown }): string {
    // The toJSON of a struct or a file hides some of it. Another class's may be the only view of its state.
    if (findDefinition(value.constructor) ?? isUpload(value)) return printFields(value);
    if (typeof value.toJSON === 'function') return print((value.toJSON as () => unknown)());
    return printFields(value) || byIdentity(value);
  }

  return print;
}

/** The one that all the lists of an input share. */
export const fingerprinterOf = (run: Run): Fingerprinter =>
  ((run.outer ?? run).fingerprinter ??= createFingerprinter());
