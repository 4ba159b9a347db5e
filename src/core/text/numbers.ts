const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export const isIntegerText = (text: string): boolean => INTEGER.test(text);

export function integerFromText(text: string): number | undefined {
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    // Up to nine plain digits, which is nearly all input, need no pattern.
    if (digit < 0 || digit > 9 || index === 9) return anyIntegerFromText(text);
    value = value * 10 + digit;
  }
  return text === '' ? undefined : value;
}

function anyIntegerFromText(text: string): number | undefined {
  // Adding 0 turns -0 into 0.
  const value = INTEGER.test(text.trim()) ? Number(text) + 0 : NaN;
  return Number.isSafeInteger(value) ? value : undefined;
}

/** Converting digits to a bigint and back takes more than linear time. */
export const MAX_DIGITS = 1000;

export function toBigint(input: unknown): bigint | undefined {
  if (typeof input === 'bigint') return input;
  const fits =
    typeof input === 'string'
      ? isIntegerText(input) && input.replace(/^[+-]/, '').length <= MAX_DIGITS
      : Number.isSafeInteger(input);
  return fits ? BigInt(input as string | number) : undefined;
}

export function numberFromText(text: string): number | undefined {
  const value = NUMBER.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Whether text is a number but for a decimal comma or thousands separators. */
export const isNumberWithComma = (text: string): boolean =>
  text.includes(',') && /^[+-]?[\d.,]+$/.test(text.trim());

/** Whether a number's digits are surely the ones that were sent. */
export const isExact = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER;

const BOOLEANS = new Map([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
]);

export const booleanFromText = (text: string): boolean | undefined =>
  text === 'true' || (text !== 'false' && BOOLEANS.get(text.trim().toLowerCase()));
