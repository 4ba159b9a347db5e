import { rankedBound } from '../checks/bounds';
import { fastPaths } from '../fast-paths';
import { wrongType } from '../issues/common';
import type { CheckMessage, RawIssue } from '../issues/issue';
import { bare, DEFINITION, type Check } from '../model/definition';
import type { JsonSchema, Kind } from '../model/kind';
import { dateAt, DAY, isInCalendar } from '../text/calendar';
import { dateFormat } from '../text/date-format';
import { numberFromText } from '../text/numbers';
import { readDate, readDateTime, restorePlus } from '../text/rfc3339';
import { isDate } from '../values/objects';
import { scalarKind } from './scalar';
import { Type } from './type';

/** The options of `t.date()`. */
export interface DateOptions {
  /** Another way to write it, from yyyy, MMMM, MMM, MM, M, dd, d, EEEE and EEE: `'MMMM d, yyyy'`. */
  readonly format?: string;
}

/** The options of `t.datetime()`. */
export interface DatetimeOptions {
  /** Reject a time without an offset, which would otherwise be UTC. */
  readonly requireOffset?: boolean;
  /** Read and write a number: the time since 1970 in this unit. */
  readonly unix?: 'seconds' | 'milliseconds';
  /** Another way to write it, from the parts of a date and HH, H, mm, ss, SSS and XXX: `'dd/MM/yyyy HH:mm'`. */
  readonly format?: string;
}

/** One way to write a date as text. */
interface Spelling {
  readonly expected: string;
  readonly schema: JsonSchema;
  readonly mistake?: string | undefined;
  read(text: string): number;
  readonly write: (date: Date) => string;
}

const isoString = fastPaths?.isoString ?? ((date: Date): string => date.toISOString());

const NOT_A_DATE = wrongType('Date');

/** An invalid Date, or one past the year 9999, has no wire form. */
const isWritable = (value: unknown): value is Date =>
  isDate(value) && isInCalendar(value.getTime());

const ISO_DATE: Spelling = {
  expected: 'YYYY-MM-DD',
  schema: { format: 'date' },
  read: readDate,
  write: (date) => isoString(date).slice(0, 10),
};

const isoDateTime = (requireOffset: boolean): Spelling => ({
  expected: requireOffset ? 'YYYY-MM-DDTHH:mm:ss with Z or an offset' : 'YYYY-MM-DDTHH:mm:ssZ',
  schema: { format: 'date-time' },
  read: (text) => readDateTime(text, requireOffset),
  write: isoString,
});

function stated(format: string, hasTime: boolean, requireOffset = false): Spelling {
  const { pattern, hasOffset, mistake, ...convert } = dateFormat(format, hasTime);
  const lacksOffset = requireOffset && !hasOffset;
  return {
    ...convert,
    expected: format,
    schema: { pattern },
    mistake: lacksOffset ? 'requires an offset, but has no XXX in its format' : mistake,
  };
}

function textKind(name: 'date' | 'date-time', spelling: Spelling): Kind {
  const fits = (time: number): boolean => name === 'date-time' || time % DAY === 0;
  const owns = (value: unknown): value is Date => isWritable(value) && fits(value.getTime());
  const issue: RawIssue = {
    code: 'format',
    variant: name,
    params: { format: name, expected: spelling.expected },
  };
  const wrongDate =
    name === 'date' ? { ...issue, message: 'must be a Date at UTC midnight' } : issue;
  const read = (text: string): Date | undefined => dateAt(spelling.read(text));
  return scalarKind({
    name,
    expected: 'string',
    mismatch: name === 'date' ? wrongDate : NOT_A_DATE,
    takes: ['string', 'other'],
    convert: (input) =>
      typeof input === 'string' ? read(input) : owns(input) ? dateAt(input.getTime()) : undefined,
    fromText: (text) => read(text) ?? read(text.trim()) ?? read(restorePlus(text.trim())),
    explain: (input) => (typeof input === 'string' ? issue : isDate(input) ? wrongDate : undefined),
    owns,
    toWire: spelling.write,
    schema: () => ({ type: 'string', ...spelling.schema }),
    mistake: spelling.mistake,
  });
}

function unixKind({ unix: unit, format }: DatetimeOptions): Kind {
  const scale = unit === 'seconds' ? 1000 : 1;
  const isSound = format === undefined && (unit === 'seconds' || unit === 'milliseconds');
  const issue: RawIssue = { code: 'format', variant: 'unix', params: { format: 'unix', unit } };
  function convert(input: unknown): Date | undefined {
    if (typeof input === 'number') return dateAt(Math.round(input * scale));
    return isDate(input) ? dateAt(input.getTime()) : undefined;
  }
  return scalarKind({
    name: 'date-time',
    expected: 'number',
    mismatch: NOT_A_DATE,
    takes: ['number', 'other'],
    convert,
    fromText: (text) => convert(numberFromText(text)),
    explain: (input, isText) =>
      typeof input === 'number' || (isText && typeof input === 'string') ? issue : undefined,
    owns: isWritable,
    toWire: (date: Date) => date.getTime() / scale,
    schema: () => ({ type: 'number' }),
    mistake: isSound ? undefined : 'takes unix as seconds or milliseconds, and then no format',
  });
}

/** The type of `t.date()` and `t.datetime()`. */
export class DateType<In = Date | string> extends Type<Date, In> {
  /** Not before this Date or RFC 3339 text. */
  min(limit: Date | string, message?: CheckMessage): this {
    return this.must(this.#bound('min', limit), message);
  }

  /** Not after this Date or RFC 3339 text. */
  max(limit: Date | string, message?: CheckMessage): this {
    return this.must(this.#bound('max', limit), message);
  }

  #bound(side: 'min' | 'max', given: Date | string): Check<Date> {
    const limit = isDate(given)
      ? dateAt(given.getTime())
      : (dateAt(readDate(given)) ?? dateAt(readDateTime(given, false)));
    const { kind } = this[DEFINITION];
    const isDay = kind.owns(limit) && !kind.owns(new Date(1));
    return rankedBound(side, {
      rank: (value: Date) => value.getTime(),
      limit: limit?.getTime(),
      shown: limit?.toISOString().slice(0, isDay ? 10 : undefined),
      variant: 'date',
    });
  }
}

/** A day, as a Date at UTC midnight. It is written as `YYYY-MM-DD`, or in `format`. */
export const date = ({ format }: DateOptions = {}): DateType =>
  new DateType(bare(textKind('date', format === undefined ? ISO_DATE : stated(format, false))));

/** A moment, as a Date, from Unix time. */
export function datetime(
  options: DatetimeOptions & { readonly unix: string },
): DateType<Date | number>;
/** A moment, as a Date, from RFC 3339 or `format`. Without an offset it is UTC. */
export function datetime(options?: DatetimeOptions): DateType;
export function datetime(options: DatetimeOptions = {}): DateType<unknown> {
  const { unix, format, requireOffset = false } = options;
  if (unix !== undefined) return new DateType(bare(unixKind(options)));
  const spelling =
    format === undefined ? isoDateTime(requireOffset) : stated(format, true, requireOffset);
  return new DateType(bare(textKind('date-time', spelling)));
}
