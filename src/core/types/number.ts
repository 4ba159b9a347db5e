import { above, atLeast, atMost, below, mistaken, multipleOf, rangeOfBits } from '../checks/bounds';
import { isMessage } from '../checks/rules';
import { wrongType } from '../issues/common';
import type { CheckMessage } from '../issues/issue';
import { bare } from '../model/definition';
import { integerFromText, isIntegerText, isNumberWithComma, numberFromText } from '../text/numbers';
import { scalarKind } from './scalar';
import { Type } from './type';

const INTEGER = scalarKind({
  name: 'int',
  expected: 'integer',
  takes: ['number'],
  is: Number.isSafeInteger,
  fromText: integerFromText,
  explain(input, isText) {
    const isWhole =
      isText && typeof input === 'string' ? isIntegerText(input.trim()) : Number.isInteger(input);
    return isWhole ? wrongType('integer', 'unsafe') : undefined;
  },
  owns: Number.isSafeInteger,
  schema: () => ({ type: 'integer' }),
});

const NUMBER = scalarKind({
  name: 'number',
  expected: 'number',
  takes: ['number'],
  is: Number.isFinite,
  fromText: numberFromText,
  explain: (input, isText) =>
    isText && typeof input === 'string' && isNumberWithComma(input)
      ? wrongType('number', 'comma')
      : undefined,
  owns: Number.isFinite,
  schema: () => ({ type: 'number' }),
});

const FLOAT32_MAX = 3.4028234663852886e38;

/** What `t.int()` and `t.number()` share. */
export class NumericType extends Type<number> {
  /** At least this. */
  min(bound: number, message?: CheckMessage): this {
    return this.must(atLeast(bound), message);
  }

  /** At most this. */
  max(bound: number, message?: CheckMessage): this {
    return this.must(atMost(bound), message);
  }

  /** Greater than this. */
  gt(bound: number, message?: CheckMessage): this {
    return this.must(above(bound), message);
  }

  /** Less than this. */
  lt(bound: number, message?: CheckMessage): this {
    return this.must(below(bound), message);
  }

  /** A multiple of `step`. Decimal steps are exact: 19.99 is a multiple of 0.01. */
  multipleOf(step: number, message?: CheckMessage): this {
    return this.must(multipleOf(step), message);
  }
}

/** The last arguments of `bits`: its options, a message, or both. */
export type BitsArguments = [
  options?: { readonly unsigned?: boolean } | CheckMessage,
  message?: CheckMessage,
];

export function readBitsArguments(bits: number, ...[options, message]: BitsArguments) {
  const [min, max] = rangeOfBits(bits, !isMessage(options) && options?.unsigned);
  return { min, max, message: isMessage(options) ? options : message };
}

/** The type of `t.int()`. */
export class IntType extends NumericType {
  /** Fits in an integer of this many bits. */
  bits(bits: 8 | 16 | 32, ...rest: BitsArguments): this {
    if (![8, 16, 32].includes(bits)) {
      return this.step(mistaken('can have 8, 16 or 32 bits; t.bigint() has more'));
    }
    const { min, max, message } = readBitsArguments(bits, ...rest);
    return this.min(Number(min), message).max(Number(max), message);
  }
}

/** The type of `t.number()`. */
export class NumberType extends NumericType {
  /** Within the range of a 32-bit float. The value is not rounded. */
  float32(message?: CheckMessage): this {
    return this.min(-FLOAT32_MAX, message).max(FLOAT32_MAX, message);
  }
}

/** A safe integer. */
export const int = (): IntType => new IntType(bare(INTEGER));

/** A finite number. */
export const number = (): NumberType => new NumberType(bare(NUMBER));
