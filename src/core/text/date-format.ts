import { offsetOf, startOfDay, timeOfDay } from './calendar';

const UNITS = {
  y: (date: Date) => date.getUTCFullYear(),
  M: (date: Date) => date.getUTCMonth() + 1,
  d: (date: Date) => date.getUTCDate(),
  E: (date: Date) => date.getUTCDay() || 7,
  H: (date: Date) => date.getUTCHours(),
  m: (date: Date) => date.getUTCMinutes(),
  s: (date: Date) => date.getUTCSeconds(),
  S: (date: Date) => date.getUTCMilliseconds(),
};

const MONTHS =
  'January February March April May June July August September October November December';
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday';

const short = (names: string): string[] => names.split(' ').map((name) => name.slice(0, 3));

/** The names of a token, for the numbers from 1. */
const NAMES: Readonly<Partial<Record<string, readonly string[]>>> = {
  MMMM: MONTHS.split(' '),
  MMM: short(MONTHS),
  EEEE: WEEKDAYS.split(' '),
  EEE: short(WEEKDAYS),
};

const DAY_TOKENS = ['yyyy', 'MMMM', 'MMM', 'MM', 'M', 'dd', 'd', 'EEEE', 'EEE'];
const TIME_TOKENS = ['HH', 'H', 'mm', 'ss', 'SSS', 'XXX'];

/** Quoted text, a run of one letter, or any other character. */
const PIECE = /'([^']*)'|(([A-Za-z])\3*)|(.)/gs;

/** A stated way to write a date, such as `dd/MM/yyyy HH:mm`. */
export interface DateFormat {
  /** The time that a text spells, or NaN. */
  read(text: string): number;
  /** In UTC. */
  write(date: Date): string;
  readonly pattern: string;
  readonly hasOffset: boolean;
  readonly mistake: string | undefined;
}

export function dateFormat(format: string, allowsTime: boolean): DateFormat {
  const pieces = Array.from(format.matchAll(PIECE), ([, quoted, token, , other]) => ({
    token,
    literal: quoted ?? other ?? '',
  }));
  const tokens = pieces.flatMap(({ token }) => token ?? []);
  const units = tokens.map((token) => token.charAt(0));
  const source = pieces.map(({ token, literal }) => (token ? patternOf(token) : escape(literal)));
  const pattern = `^${source.join('')}$`;
  const expression = new RegExp(pattern);
  const names = tokens.map((token) => NAMES[token]?.map((name) => name.toLowerCase()));

  return {
    pattern,
    hasOffset: units.includes('X'),
    mistake: mistakeIn(tokens, allowsTime ? [...DAY_TOKENS, ...TIME_TOKENS] : DAY_TOKENS),
    read(text) {
      const found = expression.exec(text)?.slice(1);
      if (!found) return NaN;
      const numbers = found.map((part, index) =>
        names[index] ? names[index].indexOf(part.toLowerCase()) + 1 : Number(part),
      );
      const part = (unit: string): number => numbers[units.indexOf(unit)] ?? 0;
      const day = startOfDay(part('y'), part('M'), part('d'));
      if (units.includes('E') && part('E') !== UNITS.E(new Date(day))) return NaN;
      const offset = offsetOf(found[units.indexOf('X')] ?? 'Z');
      return day + timeOfDay(part('H'), part('m'), part('s')) + part('S') - offset;
    },
    write: (date) =>
      pieces.map(({ token, literal }) => (token ? writeToken(token, date) : literal)).join(''),
  };
}

const escape = (literal: string): string => literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function patternOf(token: string): string {
  if (token === 'XXX') return '(Z|[+-]\\d\\d:?\\d\\d)';
  if (NAMES[token]) return token.length === 3 ? '([A-Za-z]{3})' : '([A-Za-z]{3,9})';
  return token.length === 1 ? '(\\d{1,2})' : `(\\d{${token.length}})`;
}

function writeToken(token: string, date: Date): string {
  if (token === 'XXX') return 'Z';
  const number = UNITS[token.charAt(0) as keyof typeof UNITS](date);
  return NAMES[token]?.[number - 1] ?? String(number).padStart(token.length, '0');
}

function mistakeIn(tokens: readonly string[], known: readonly string[]): string | undefined {
  const unknown = tokens.find((token) => !known.includes(token));
  if (unknown) return `has ${unknown} in its format, which is not one of ${known.join(', ')}`;
  const units = new Set(tokens.map((token) => token.charAt(0)));
  const isWhole = units.size === tokens.length && ['y', 'M', 'd'].every((unit) => units.has(unit));
  return isWhole ? undefined : 'needs a format with a year, a month and a day, each part once';
}
