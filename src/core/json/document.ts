import { BROKEN_JSON, NOT_A_STRING } from '../issues/common';
import { DefinitionError } from '../issues/errors';
import type { PathKey, RawIssue } from '../issues/issue';
import { FAIL, trailOf, type Reader, type Run } from '../model/run';
import { tryJson, withoutBom, type JsonInput } from './input';
import { pathOfKey, repeatedKeys } from './repeats';

/** What becomes of a key that stands twice in one object. */
export type DuplicateKeys = 'last' | 'refuse';

export function rejectsRepeats(duplicateKeys: unknown = 'last'): boolean {
  if (duplicateKeys === 'last' || duplicateKeys === 'refuse') return duplicateKeys === 'refuse';
  throw new DefinitionError("duplicateKeys must be 'last' or 'refuse'");
}

/** What a text gave: a DTO, or the input for its type's reader. */
export interface Decoded extends JsonInput {
  readonly isFinished?: boolean;
  /** The paths of the keys that stand twice in one object, where those are rejected. */
  readonly repeats?: readonly (readonly PathKey[])[];
}

export interface DecodeLimits {
  readonly maxDepth: number;
  readonly maxErrors: number;
}

/** With `limits`, it also lists the repeated keys, up to one more than can be reported. */
export function readPlainly(
  text: string,
  keepsDigits: boolean,
  limits?: DecodeLimits,
): Decoded | undefined {
  if (!limits) return tryJson(text, { keepsDigits });
  const repeats: PathKey[][] = [];
  const input = tryJson(text, {
    keepsDigits,
    onObject(open) {
      for (const key of repeatedKeys(open)) {
        if (repeats.length <= limits.maxErrors) repeats.push(pathOfKey(open, key, limits.maxDepth));
      }
    },
  });
  return input && repeats.length > 0 ? { ...input, repeats } : input;
}

const REPEATED_KEY: RawIssue = { code: 'conflict', variant: 'repeated' };

/** Goes on from a text to its DTO. A text with repeated keys has no one meaning, so nothing else is checked. */
export function finishDecoded(
  { value, origin, isFinished, repeats }: Decoded,
  read: Reader,
  run: Run,
): unknown {
  if (isFinished) return value;
  if (repeats) {
    for (const path of repeats) run.fail(REPEATED_KEY, trailOf(path));
    return FAIL;
  }
  run.origin = origin;
  return read(value, run, 0);
}

/** Reads the value that JSON text holds, as the whole input of a run. */
export const documentReader =
  (read: Reader, keepsDigits: boolean, rejects: boolean): Reader =>
  (text, run) => {
    if (typeof text !== 'string') return run.fail(NOT_A_STRING);
    const decoded = readPlainly(withoutBom(text), keepsDigits, rejects ? run : undefined);
    if (!decoded) return run.fail(BROKEN_JSON);
    run.root = decoded.value;
    return finishDecoded(decoded, read, run);
  };
