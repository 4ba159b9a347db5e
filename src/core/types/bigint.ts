import { mistaken, rankedBound } from '../checks/bounds';
import { wrongType } from '../issues/common';
import type { CheckMessage } from '../issues/issue';
import { bare, type Check } from '../model/definition';
import { isIntegerText, MAX_DIGITS, toBigint } from '../text/numbers';
import { readBitsArguments, type BitsArguments } from './number';
import { scalarKind } from './scalar';
import { Type } from './type';

const BIGINT = scalarKind({
  name: 'bigint',
  expected: 'integer',
  mismatch: wrongType('bigint'),
  scale: 0,
  takes: ['string', 'number', 'other'],
  convert: toBigint,
  fromText: (text) => toBigint(text.trim()),
  explain(input) {
    if (Number.isInteger(input)) return wrongType('integer', 'inexact');
    const isTooLong = typeof input === 'string' && isIntegerText(input);
    return isTooLong
      ? { code: 'too_big', variant: 'digits', params: { max: MAX_DIGITS } }
      : undefined;
  },
  owns: (value) => typeof value === 'bigint',
  toWire: String,
  schema({ isInput }) {
    const digits = { type: 'string', pattern: '^[+-]?[0-9]+$' };
    return isInput ? { anyOf: [digits, { type: 'integer' }] } : digits;
  },
});

const bound = (side: 'min' | 'max', limit: bigint | number): Check<bigint> =>
  rankedBound(side, {
    rank: (value: bigint) => value,
    limit: toBigint(limit),
    shown: String(limit),
  });

/** The type of `t.bigint()`. */
export class BigintType extends Type<bigint, bigint | string | number> {
  /** At least this. */
  min(limit: bigint | number, message?: CheckMessage): this {
    return this.must(bound('min', limit), message);
  }

  /** At most this. */
  max(limit: bigint | number, message?: CheckMessage): this {
    return this.must(bound('max', limit), message);
  }

  /** Fits in an integer of this many bits. */
  bits(bits: 64 | 128, ...rest: BitsArguments): this {
    if (![64, 128].includes(bits)) return this.step(mistaken('can have 64 or 128 bits'));
    const { min, max, message } = readBitsArguments(bits, ...rest);
    return this.min(min, message).max(max, message);
  }
}

/** A bigint, from a string of digits or an integer. It is written back as a string. */
export const bigint = (): BigintType => new BigintType(bare(BIGINT));
