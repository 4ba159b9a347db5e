/** A number's shortest digits, and the power of ten that they are multiplied by. */
function decompose(value: number): { digits: string; exponent: number } {
  const [mantissa = '', power] = Math.abs(value).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  return { digits, exponent: Number(power) - digits.length + 1 };
}

/** Divides the decimal digits, not the binary fractions, so 19.99 is a multiple of 0.01. */
export function isMultiple(value: number, step: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return value % step === 0;
  const [dividend, divisor] = [decompose(value), decompose(step)];
  const lowest = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof divisor): bigint =>
    BigInt(digits) * 10n ** BigInt(exponent - lowest);
  return scaled(dividend) % scaled(divisor) === 0n;
}

const DIGITS_A_DOUBLE_KEEPS = 15;

/** A number written out with no exponent, or undefined if it may have lost digits. */
export function decimalFromNumber(value: number): string | undefined {
  if (Number.isSafeInteger(value)) return String(value);
  if (!(Math.abs(value) < Number.MAX_SAFE_INTEGER)) return undefined;
  const { digits, exponent } = decompose(value);
  if (digits.length > DIGITS_A_DOUBLE_KEEPS) return undefined;
  const padded = digits.padStart(1 - exponent, '0');
  return `${value < 0 ? '-' : ''}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

export const isDecimalText = (text: string): boolean => /^[+-]?\d+(?:\.\d+)?$/.test(text);

/** The digits before the point, without leading zeros, and those after it. */
export function splitDecimal(text: string): { whole: string; fraction: string } {
  const [whole = '', fraction = ''] = text.split('.');
  return { whole: whole.replace(/^[+-]?0*/, ''), fraction };
}

/** A decimal as a count of its last place: 12.3 at scale 2 is 1230. */
export function scaleDecimal(text: string, scale: number): bigint {
  const { whole, fraction } = splitDecimal(text);
  const units = BigInt(whole + fraction.padEnd(scale, '0'));
  return text.startsWith('-') ? -units : units;
}

/** An exponent may ask for any number of zeros. */
export const MAX_ZEROS = 400;

/** A JSON number with no exponent and no needless zeros, or undefined if that takes too many. */
export function decimalFromJson(source: string, maxZeros = MAX_ZEROS): string | undefined {
  const [mantissa = '', exponent = 0] = source.replace(/^-/, '').split(/e/i);
  const [whole = '', fraction = ''] = mantissa.split('.');
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return '0';
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const digits = all.slice(first, end);
  const point = whole.length + Number(exponent) - first;
  if (point < -maxZeros - fraction.length || point > maxZeros + all.length) return undefined;
  const sign = source.startsWith('-') ? '-' : '';
  if (point >= digits.length) return sign + digits.padEnd(point, '0');
  return point > 0
    ? `${sign}${digits.slice(0, point)}.${digits.slice(point)}`
    : `${sign}0.${'0'.repeat(-point)}${digits}`;
}

/** As `%.17g` prints a double: 19.99 is 19.989999999999998. */
const DIGITS_OF_A_FULL_DOUBLE = 17;

/** The digits of a JSON number. Where they do not fit the scale and may be a double printed in full, that double's. */
export function decimalAtScale(source: string, scale: number): string | undefined {
  const exact = decimalFromJson(source);
  if (exact === undefined) return undefined;
  const { whole, fraction } = splitDecimal(exact);
  const isDouble =
    fraction.length > scale &&
    Number(source) !== 0 &&
    (whole + fraction).replace(/^0+/, '').length <= DIGITS_OF_A_FULL_DOUBLE;
  return (isDouble ? decimalFromNumber(Number(source)) : undefined) ?? exact;
}
