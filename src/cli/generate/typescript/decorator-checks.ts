import { quote } from '../printer/text';

/** What a decorator of class-validator becomes. */
export interface Check {
  /** The kind of value that it demands. */
  readonly on?: 'string' | 'number' | 'boolean' | 'date' | 'list';
  /** A type that takes the place of the declared one. */
  readonly type?: string;
  readonly calls?: readonly string[];
  /** Where the verdicts differ. */
  readonly caveat?: string;
}

/** From the source text of its arguments. Undefined for those that it cannot take. */
type Translation = (...values: string[]) => Check | undefined;

const text = (...calls: string[]): Check => ({ on: 'string', calls });
const number = (...calls: string[]): Check => ({ on: 'number', calls });
const items = (...calls: string[]): Check => ({ on: 'list', calls });
const matching =
  (pattern: RegExp): Translation =>
  (...values) =>
    values.length > 0 ? undefined : text(`pattern(${String(pattern)})`);
const rule = (condition: string, message: string): string =>
  `check((value) => ${condition}, '${message}')`;
const unquoted = (value = ''): string => value.replaceAll("'", '');

const isoDate: Translation = () => ({
  on: 'string',
  type: 't.union([t.string().isoDate(), t.string().isoDateTime()])',
  caveat: 'takes only the forms of RFC 3339, so a time needs seconds and an offset',
});

export const CHECKS: Readonly<Record<string, Translation>> = {
  IsString: () => text(),
  IsNumber: () => number(),
  IsInt: () => ({ on: 'number', type: 't.int()' }),
  IsBoolean: () => ({ on: 'boolean' }),
  IsDate: () => ({ on: 'date' }),
  IsArray: () => items(),
  IsDefined: () => ({}),
  IsIn: (values) => (values.startsWith('[') ? { type: `t.enum(${values})` } : undefined),
  IsNotIn: (values) => ({
    calls: [rule(`!(${values} as unknown[]).includes(value)`, 'is not allowed')],
  }),
  Equals: (value) => ({ type: `t.literal(${value})` }),
  NotEquals: (value) => ({ calls: [rule(`value !== ${value}`, 'is not allowed')] }),

  MinLength: (min) => text(`min(${min})`),
  MaxLength: (max) => text(`max(${max})`),
  Length: (min, ...max) => text(`min(${min})`, ...max.map((each) => `max(${each})`)),
  Matches: (pattern, flags = "''") =>
    text(`pattern(${pattern.startsWith('/') ? pattern : `new RegExp(${pattern}, ${flags})`})`),
  Contains: (part) => text(rule(`value.includes(${part})`, 'lacks a required part')),
  NotContains: (part) => text(rule(`!value.includes(${part})`, 'has a part that is not allowed')),
  IsLowercase: () => text(rule('value === value.toLowerCase()', 'must be in lower case')),
  IsUppercase: () => text(rule('value === value.toUpperCase()', 'must be in upper case')),
  IsEmail: () => text('email({ unicode: true })'),
  IsUrl: () => ({
    ...text(
      "url({ protocols: ['http', 'https', 'ftp'] })",
      String.raw`pattern(/^\w+:\/\/[^/?#.]*\./)`,
    ),
    caveat: 'needs a protocol',
  }),
  IsUUID(version = 'all') {
    const digit = unquoted(version).replace('all', '[1-8]');
    const others = digit.length > 1 ? '|^[0-]+$|^[fF-]+$' : '';
    return /^(?:\d|\[1-8\])$/.test(digit)
      ? text('uuid()', `pattern(/^.{14}${digit}.{4}[89abAB]${others}/)`)
      : undefined;
  },
  IsIP: (...version) => text(`ip${version.map((each) => `v${unquoted(each)}`).join('')}()`),
  IsFQDN: () => text('hostname()', String.raw`pattern(/\.(?:[a-zA-Z]{2,}|xn--[\w-]+)$/)`),
  IsBase64: () => text('base64()'),
  IsNumberString: () => text('numeric()'),
  IsDateString: isoDate,
  IsISO8601: isoDate,
  IsBooleanString: matching(/^(?:true|false|1|0)$/),
  IsAlpha: matching(/^[a-zA-Z]+$/),
  IsAlphanumeric: matching(/^[a-zA-Z\d]+$/),
  IsMongoId: matching(/^[a-fA-F\d]{24}$/),
  IsHexColor: matching(/^#?(?:[a-fA-F\d]{3,4}|[a-fA-F\d]{6}|[a-fA-F\d]{8})$/),

  Min: (min) => number(`min(${min})`),
  Max: (max) => number(`max(${max})`),
  IsPositive: () => number('gt(0)'),
  IsNegative: () => number('lt(0)'),
  IsDivisibleBy: (step) => number(`multipleOf(${step})`),
  MinDate: (min) => ({ on: 'date', calls: [`min(${min})`] }),
  MaxDate: (max) => ({ on: 'date', calls: [`max(${max})`] }),

  ArrayMinSize: (min) => items(`min(${min})`),
  ArrayMaxSize: (max) => items(`max(${max})`),
  ArrayNotEmpty: () => items('min(1)'),
  ArrayUnique: () => items('unique()'),
};

/** Undefined for a message that is a function or has `$value` in it, and where no built-in check can carry it. */
export function withMessage(check: Check, message: unknown): Check | undefined {
  const { calls = [] } = check;
  const canCarry = calls.length > 0 && !calls.some((call) => call.startsWith('check('));
  if (typeof message !== 'string' || /\$[a-z]/.test(message) || !canCarry) return undefined;
  const worded = (call: string): string =>
    `${call.slice(0, -1)}${call.endsWith('()') ? '' : ', '}${quote(message)})`;
  return { ...check, calls: calls.map(worded) };
}
