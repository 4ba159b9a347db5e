import { rankedBound } from '../checks/bounds';
import { wrongType } from '../issues/common';
import type { CheckMessage } from '../issues/issue';
import { DEFINITION, type Check } from '../model/definition';
import type { Kind } from '../model/kind';
import { scalarOf } from '../model/structure';
import { decimalFromNumber, isDecimalText, scaleDecimal, splitDecimal } from '../text/decimals';
import { isNumberWithComma } from '../text/numbers';
import { scalarKind } from './scalar';
import { Type } from './type';

function toDecimal(input: unknown): string | undefined {
  if (typeof input === 'number') return decimalFromNumber(input);
  return typeof input === 'string' && isDecimalText(input) ? input.replace(/^\+/, '') : undefined;
}

function decimalKind(precision: number, scale: number): Kind {
  const isSound =
    Number.isInteger(precision) &&
    Number.isInteger(scale) &&
    precision >= Math.max(scale, 1) &&
    scale >= 0;
  const whole = precision > scale ? `0*[0-9]{1,${precision - scale}}` : '0+';
  const digits = {
    type: 'string',
    pattern: `^[+-]?${whole}${scale > 0 ? `(?:\\.[0-9]{1,${scale}})?` : ''}$`,
  };
  return scalarKind({
    name: 'decimal',
    expected: 'decimal',
    mismatch: wrongType('decimal string'),
    scale: isSound ? scale : 0,
    takes: ['string', 'number'],
    convert: toDecimal,
    // A browser's number input sends ".5" as it was typed.
    fromText: (text) => toDecimal(text.trim().replace(/^([+-]?)\./, '$10.')),
    explain(input) {
      if (typeof input === 'number') return wrongType('decimal', 'inexact');
      return typeof input === 'string' && isNumberWithComma(input)
        ? wrongType('decimal', 'comma')
        : undefined;
    },
    owns: (value) => typeof value === 'string' && isDecimalText(value),
    schema: ({ isInput }) => (isInput ? { anyOf: [digits, { type: 'number' }] } : digits),
    mistake: isSound
      ? undefined
      : 'needs a whole precision of 1 or more, and a scale from 0 up to it',
  });
}

const maxDigits = (part: 'whole' | 'fraction', max: number): Check<string> => ({
  code: 'too_big',
  variant: part === 'whole' ? 'digits' : 'decimals',
  params: { max },
  isGate: true,
  test: (value) => splitDecimal(value)[part].length <= max,
});

/** The type of `t.decimal()`. */
export class DecimalType extends Type<string, string | number> {
  /** At least this, compared exactly. */
  min(limit: string | number, message?: CheckMessage): this {
    return this.must(this.#bound('min', limit), message);
  }

  /** At most this, compared exactly. */
  max(limit: string | number, message?: CheckMessage): this {
    return this.must(this.#bound('max', limit), message);
  }

  #bound(side: 'min' | 'max', shown: string | number): Check<string> {
    const scale = scalarOf(this[DEFINITION])?.scale ?? 0;
    const rank = (value: string): bigint => scaleDecimal(value, scale);
    const limit = toDecimal(shown);
    const fits = limit !== undefined && splitDecimal(limit).fraction.length <= scale;
    return rankedBound(side, { rank, limit: fits ? rank(limit) : undefined, shown });
  }
}

/** An exact decimal, as a string that keeps its digits: `precision` in all, `scale` after the point. */
export const decimal = (precision: number, scale: number): DecimalType =>
  new DecimalType({
    kind: decimalKind(precision, scale),
    steps: [maxDigits('whole', precision - scale), maxDigits('fraction', scale)],
  });
