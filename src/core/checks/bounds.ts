import type { Check } from '../model/definition';
import { isMultiple } from '../text/decimals';

const numberMistake = (bound: number): string | undefined =>
  Number.isFinite(bound) ? undefined : 'has a bound that is not a finite number';

export const atLeast = (min: number): Check<number> => ({
  code: 'too_small',
  params: { min },
  test: (value) => value >= min,
  jsonSchema: { minimum: min },
  lowest: min,
  mistake: numberMistake(min),
});

export const atMost = (max: number): Check<number> => ({
  code: 'too_big',
  params: { max },
  test: (value) => value <= max,
  jsonSchema: { maximum: max },
  highest: max,
  mistake: numberMistake(max),
});

export const above = (min: number): Check<number> => ({
  ...atLeast(min),
  params: { min, exclusive: true },
  variant: 'exclusive',
  test: (value) => value > min,
  jsonSchema: { exclusiveMinimum: min },
});

export const below = (max: number): Check<number> => ({
  ...atMost(max),
  params: { max, exclusive: true },
  variant: 'exclusive',
  test: (value) => value < max,
  jsonSchema: { exclusiveMaximum: max },
});

export const multipleOf = (step: number): Check<number> => ({
  code: 'multiple_of',
  params: { step },
  test: (value) => isMultiple(value, step),
  jsonSchema: { multipleOf: step },
  mistake: step > 0 && step < Infinity ? undefined : 'needs a multipleOf step above 0',
});

/** A bound on a value that is no plain number: a bigint, a decimal or a date. */
interface Bound<Value> {
  /** Where a value stands in the order. */
  readonly rank: (value: Value) => number | bigint;
  /** The bound's own rank, or undefined if it is no such value. */
  readonly limit: number | bigint | undefined;
  /** The bound as an error shows it. */
  readonly shown: unknown;
  readonly variant?: string;
}

export function rankedBound<Value>(side: 'min' | 'max', bound: Bound<Value>): Check<Value> {
  const { rank, limit = 0, shown, variant } = bound;
  const common = {
    params: { [side]: shown },
    variant,
    mistake:
      bound.limit === undefined ? `has a ${side} that is not a value of its type` : undefined,
  };
  return side === 'min'
    ? { ...common, code: 'too_small', test: (value) => rank(value) >= limit, lowest: limit }
    : { ...common, code: 'too_big', test: (value) => rank(value) <= limit, highest: limit };
}

/** The smallest and largest integer that fit in a number of bits. */
export function rangeOfBits(bits: number, unsigned = false): [bigint, bigint] {
  const count = 2n ** BigInt(bits);
  return unsigned ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

/** A step that only reports a wrong argument. */
export const mistaken = (mistake: string): Check<unknown> => ({
  code: 'custom',
  test: () => false,
  mistake,
});
