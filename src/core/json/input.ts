import type { Definition } from '../model/definition';
import { Origin } from '../model/origin';
import { scalarOf, typesIn } from '../model/structure';
import { readJson, type ReadOptions } from './read';

/** Where a value may start, a number that `mayLoseDigits`. It may also match inside a string. */
const LONG_NUMBER = /(?:^|[:,[])\s*(?:[-\d.]{16}|[-\d.]{1,15}[eE])/;

/** Right after a key with an escape. It may also match inside a string. */
const AFTER_ESCAPED_KEY = /(?<=\\.[^"\\]*"\s*)/y;

// A long string has fewer colons than escapes, and `indexOf` is faster than a pattern.
function hasEscapedKey(text: string): boolean {
  let at = text.indexOf('\\');
  while (at >= 0 && (at = text.indexOf(':', at + 1)) >= 0) {
    AFTER_ESCAPED_KEY.lastIndex = at;
    if (AFTER_ESCAPED_KEY.test(text)) return true;
  }
  return false;
}

/**
 * `JSON.parse`, without a V8 bug in Node 24 and 26: after any text with the key `"\\"`, it can read
 * `"\u0062"` as that key too. So one request could rename the keys of another.
 */
export const parseJson = (text: string): unknown =>
  hasEscapedKey(text) ? readJson(text) : JSON.parse(text);

export const takesDigits = (definition: Definition): boolean =>
  typesIn(definition).some((type) => scalarOf(type)?.scale !== undefined);

/** JSON as a reader gets it. */
export interface JsonInput {
  readonly value: unknown;
  readonly origin?: Origin | undefined;
}

/** Reads JSON with the engine's parser, where that loses nothing that is asked for. Undefined for broken text. */
export function tryJson(text: string, options: ReadOptions): JsonInput | undefined {
  const keepsDigits = options.keepsDigits === true && LONG_NUMBER.test(text);
  try {
    const value: unknown =
      keepsDigits || options.onObject
        ? readJson(text, { ...options, keepsDigits })
        : parseJson(text);
    return { value, origin: keepsDigits ? jsonOrigin(text, value) : undefined };
  } catch (error) {
    if ((error as Error).name !== 'SyntaxError') throw error;
    return undefined;
  }
}

export const jsonOrigin = (text: string, input: unknown): Origin =>
  new Origin(() => parseJson(text), input);

export const withoutBom = (text: string): string =>
  text.startsWith('\ufeff') ? text.slice(1) : text;
