import { createFingerprinter } from '../checks/fingerprint';
import type { Definition } from '../model/definition';
import { isDate } from '../values/objects';
import { unrolledEquality } from './unroll-equality';

export type Equality = (a: unknown, b: unknown) => boolean;

/** What it means for two values to be equal. Generated code is a short cut around this. */
export const isEqual: Equality = (a, b) => {
  if (isDate(a) && isDate(b)) return Object.is(a.getTime(), b.getTime());
  if (typeof a !== 'object' || typeof b !== 'object') return a === b || Object.is(a, b);
  const fingerprint = createFingerprinter();
  return fingerprint(a) === fingerprint(b);
};

export const equalityOf = (definition: Definition): Equality =>
  unrolledEquality(definition) ?? isEqual;
