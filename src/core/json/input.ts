import { BROKEN_JSON, NOT_A_STRING } from '../issues/faults';
import type { Definition } from '../model/definition';
import { Origin } from '../model/origin';
import type { Reader } from '../model/run';
import { scalarOf, typesIn } from '../model/structure';
import { BrokenJson, readJson, type ReadOptions } from './read';

/** Where a value may start, a number that `mayLoseDigits`. It may also match inside a string. */
const LONG_NUMBER = /(?:^|[:,[])\s*(?:[-\d.]{16}|[-\d.]{1,15}[eE])/;

export const takesDigits = (definition: Definition): boolean =>
  typesIn(definition).some((type) => scalarOf(type)?.takesDigits);

/** JSON as a reader gets it. */
export interface JsonInput {
  readonly value: unknown;
  readonly origin?: Origin | undefined;
}

/** Reads JSON with the engine's parser, where that loses nothing that is asked for. It throws for broken text. */
export function parseJson(text: string, options: ReadOptions): JsonInput {
  const keepsDigits = options.keepsDigits === true && LONG_NUMBER.test(text);
  if (!keepsDigits && !options.onObject) return { value: JSON.parse(text) };
  const value = readJson(text, { ...options, keepsDigits });
  return { value, origin: keepsDigits ? jsonOrigin(text, value) : undefined };
}

export const jsonOrigin = (text: string, input: unknown): Origin =>
  new Origin(() => JSON.parse(text), input);

export const isSyntaxFault = (error: unknown): boolean =>
  error instanceof BrokenJson || (error as Error).name === 'SyntaxError';

export const withoutBom = (text: string): string =>
  text.startsWith('\ufeff') ? text.slice(1) : text;

/** Reads the value that JSON text holds, as the whole input of a run. */
export const documentReader =
  (read: Reader, keepsDigits: boolean): Reader =>
  (text, run, depth) => {
    if (typeof text !== 'string') return run.fail(NOT_A_STRING);
    try {
      ({ value: run.root, origin: run.origin } = parseJson(withoutBom(text), { keepsDigits }));
    } catch (error) {
      if (!isSyntaxFault(error)) throw error;
      return run.fail(BROKEN_JSON);
    }
    return read(run.root, run, depth);
  };
