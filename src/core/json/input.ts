import type { Definition } from '../model/definition';
import { Origin } from '../model/origin';
import { scalarOf, typesIn } from '../model/structure';
import { readJson, type ReadOptions } from './read';

/** Where a value may start, a number that `mayLoseDigits`. It may also match inside a string. */
const LONG_NUMBER = /(?:^|[:,[])\s*(?:[-\d.]{16}|[-\d.]{1,15}[eE])/;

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
        : JSON.parse(text);
    return { value, origin: keepsDigits ? jsonOrigin(text, value) : undefined };
  } catch (error) {
    if ((error as Error).name !== 'SyntaxError') throw error;
    return undefined;
  }
}

export const jsonOrigin = (text: string, input: unknown): Origin =>
  new Origin(() => JSON.parse(text), input);

export const withoutBom = (text: string): string =>
  text.startsWith('\ufeff') ? text.slice(1) : text;
