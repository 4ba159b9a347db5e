import type { Definition } from '../model/definition';
import { formOf, scalarOf, type ScalarName } from '../model/structure';
import { dateAt, DAY, startOfDay } from '../text/calendar';
import { decimalFromJson } from '../text/decimals';
import { isoString } from '../text/iso-string';
import { MAX_DIGITS, numberFromText, toBigint } from '../text/numbers';
import { isIsoDateTime, readDate, readDateTime } from '../text/rfc3339';
import { isDate, isMap, type Dictionary } from '../values/objects';
import type { Convert } from './target';

// What database drivers give in place of a type's own value. Their classes are known by shape.

const isShort = (text: string): boolean =>
  text.length <= MAX_DIGITS || text.replace(/\D/g, '').length <= MAX_DIGITS;

const propertiesOf = (value: unknown): Dictionary =>
  (typeof value === 'object' ? (value ?? {}) : {}) as Dictionary;

/** What a method gives. Data that only has the keys of a driver's object has no methods. */
function resultOf(value: unknown, method: string): unknown {
  const act = propertiesOf(value)[method];
  return typeof act === 'function' && act !== Object.prototype.toString
    ? act.call(value)
    : undefined;
}

const textOf = (value: unknown, method: string): string | undefined => {
  const text = resultOf(value, method);
  return typeof text === 'string' ? text : undefined;
};

/** The digits of a decimal of decimal.js, big.js, bignumber.js or bson. */
function decimalObjectText(value: unknown): string | undefined {
  const { _bsontype, s: sign, e: exponent, d, c } = propertiesOf(value);
  if (_bsontype === 'Decimal128') return textOf(value, 'toString');
  // An exponent may ask for any number of digits.
  const isDecimal = typeof sign === 'number' && typeof exponent === 'number' && (d ?? c);
  return isDecimal && Math.abs(exponent) <= MAX_DIGITS ? textOf(value, 'toFixed') : undefined;
}

function toInt(value: unknown): number | undefined {
  const number = Number(toBigint(value));
  return Number.isSafeInteger(number) ? number : undefined;
}

function toNumber(value: unknown): number | undefined {
  if (typeof value === 'bigint') return toInt(value);
  const text = typeof value === 'string' ? value : decimalObjectText(value);
  return text !== undefined && isShort(text) && text === text.trim()
    ? numberFromText(text)
    : undefined;
}

function toDecimal(value: unknown, scale: number): string | undefined {
  const isNumeric = typeof value === 'number' || typeof value === 'bigint';
  const text = isNumeric ? String(value) : decimalObjectText(value);
  if (text === undefined || !/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) return undefined;
  const exact = decimalFromJson(text, MAX_DIGITS);
  if (exact === undefined || !isShort(exact)) return undefined;
  const [whole, fraction = ''] = exact.split('.') as [string, string?];
  return fraction || scale > 0 ? `${whole}.${fraction.padEnd(scale, '0')}` : whole;
}

const toBoolean = (value: unknown): boolean | undefined =>
  value === 1 || value === 1n ? true : value === 0 || value === 0n ? false : undefined;

function idText(value: unknown): string | undefined {
  const { _bsontype: type, sub_type: subtype, position } = propertiesOf(value);
  if (type === 'Binary') {
    return subtype === 4 && position === 16
      ? textOf(resultOf(value, 'toUUID'), 'toHexString')
      : undefined;
  }
  return ['ObjectId', 'ObjectID', 'UUID'].includes(type as string)
    ? textOf(value, 'toHexString')
    : undefined;
}

/** pg gives a DATE as the start of that day in the server's zone, which is not always 00:00. */
function toDay(value: unknown): Date | undefined {
  if (typeof value === 'string') return dateAt(readDate(value));
  if (!isDate(value)) return undefined;
  const time = value.getTime();
  if (time % DAY === 0) return dateAt(time);
  const isStartOfDay = new Date(time).setHours(0, 0, 0, 0) === time;
  return isStartOfDay
    ? dateAt(startOfDay(value.getFullYear(), value.getMonth() + 1, value.getDate()))
    : undefined;
}

function toMoment(value: unknown): Date | undefined {
  if (typeof value === 'string') return dateAt(readDateTime(value, false));
  return isDate(value) ? dateAt(value.getTime()) : undefined;
}

const isoTextOf = (date: Date | undefined): string | undefined => date && isoString(date);

/** An ORM's collection. One that is its own iterator could be read only once. */
export function toArray(value: unknown): unknown[] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const iterate = (value as Partial<Iterable<unknown>>)[Symbol.iterator];
  const isOther = isMap(value) || ArrayBuffer.isView(value) || 'charAt' in value;
  if (typeof iterate !== 'function' || isOther || iterate.call(value) === value) return undefined;
  return Array.from(value as Iterable<unknown>);
}

const hasFormat = ({ steps }: Definition, format: string): boolean =>
  steps.some((step) => 'test' in step && step.params?.format === format);

const CONVERTERS: Record<ScalarName, (type: Definition) => Convert> = {
  int: () => toInt,
  number: () => toNumber,
  bigint: () => (value) =>
    toBigint(propertiesOf(value)._bsontype === 'Long' ? textOf(value, 'toString') : value),
  decimal: (type) => (value) => toDecimal(value, scalarOf(type)?.scale ?? 0),
  boolean: () => toBoolean,
  string(type) {
    if (hasFormat(type, 'date')) return (value) => isoTextOf(toDay(value))?.slice(0, 10);
    return hasFormat(type, 'date-time') ? (value) => isoTextOf(toMoment(value)) : idText;
  },
  date: () => toDay,
  'date-time': () => toMoment,
};

export function converterOf(type: Definition): Convert | undefined {
  const scalar = scalarOf(type);
  if (!scalar) return formOf(type) === 'array' ? toArray : undefined;
  if (scalar.name) return CONVERTERS[scalar.name](type);
  if (scalar.isFile) return undefined;
  // A literal or an enum takes the forms of its members.
  return (value) => [toNumber(value), toBoolean(value), idText(value)].find(type.kind.owns);
}

const toRfc3339: Convert = (text) =>
  isIsoDateTime(text as string) ? text : (isoTextOf(toMoment(text)) ?? text);

/** Writes SQL's text for a time in an `isoDateTime()` field as RFC 3339. */
export const normalizerOf = (type: Definition): Convert | undefined =>
  scalarOf(type)?.name === 'string' && hasFormat(type, 'date-time') ? toRfc3339 : undefined;
