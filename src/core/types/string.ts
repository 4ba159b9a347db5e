import { mistaken } from '../checks/bounds';
import * as formats from '../checks/formats';
import { maxLength, minLength, notBlank } from '../checks/sizes';
import { bare } from '../model/definition';
import { scalarKind } from './scalar';
import { Type } from './type';

const isString = (value: unknown): boolean => typeof value === 'string';

const STRING = scalarKind({
  expected: 'string',
  takes: ['string'],
  is: isString,
  fromText: (text) => text,
  blank: { means: () => '' },
  owns: isString,
  schema: () => ({ type: 'string' }),
});

/** The type of `t.string()`. */
export class StringType extends Type<string> {
  /** At least this many code points. */
  min(length: number, message?: string): this {
    return this.must(minLength(length), message);
  }

  /** At most this many code points. */
  max(length: number, message?: string): this {
    return this.must(maxLength(length), message);
  }

  /** Exactly this many code points. */
  length(length: number, message?: string): this {
    return this.min(length, message).max(length, message);
  }

  /** Holds something besides white space. */
  nonEmpty(message?: string): this {
    return this.must(notBlank, message);
  }

  /** Matches somewhere. Anchor the expression to match the whole. */
  pattern(expression: RegExp, message?: string): this {
    const isRegExp = typeof (expression as Partial<RegExp> | undefined)?.flags === 'string';
    return isRegExp
      ? this.must(formats.pattern(expression), message)
      : this.step(mistaken('needs a RegExp as its pattern'));
  }

  /** An absolute http or https address, unless `protocols` says otherwise. */
  url(options?: { readonly protocols?: readonly string[] } | string, message?: string): this {
    return typeof options === 'string'
      ? this.must(formats.url(), options)
      : this.must(formats.url(options?.protocols), message);
  }

  /** An email address with a dot in its domain. Quoted names and IP literals are refused. */
  email(message?: string): this {
    return this.must(formats.email, message);
  }

  /** An absolute URI by RFC 3986, of any scheme. */
  uri(message?: string): this {
    return this.must(formats.uri, message);
  }

  /** A UUID of any version, with hyphens, in either case. */
  uuid(message?: string): this {
    return this.must(formats.uuid, message);
  }

  /** An IPv4 or IPv6 address. */
  ip(message?: string): this {
    return this.must(formats.ip, message);
  }

  /** An IPv4 address, without leading zeros. */
  ipv4(message?: string): this {
    return this.must(formats.ipv4, message);
  }

  /** An IPv6 address, without a zone. */
  ipv6(message?: string): this {
    return this.must(formats.ipv6, message);
  }

  /** A host name by RFC 1123. */
  hostname(message?: string): this {
    return this.must(formats.hostname, message);
  }

  /** Padded, standard Base64. */
  base64(message?: string): this {
    return this.must(formats.base64, message);
  }

  /** An RFC 3339 date. The value stays a string. */
  isoDate(message?: string): this {
    return this.must(formats.isoDate, message);
  }

  /** An RFC 3339 time, with its offset. The value stays a string. */
  isoTime(message?: string): this {
    return this.must(formats.isoTime, message);
  }

  /** An RFC 3339 date and time, with its offset. The value stays a string. */
  isoDateTime(message?: string): this {
    return this.must(formats.isoDateTime, message);
  }

  /** An RFC 3339 duration, such as `P1DT12H`. */
  isoDuration(message?: string): this {
    return this.must(formats.isoDuration, message);
  }

  /** Digits, with an optional sign and decimal point. The value stays a string. */
  numeric(message?: string): this {
    return this.must(formats.numeric, message);
  }

  /** Removes white space from both ends. */
  trim(): this {
    return this.step({ clean: (text: string) => text.trim() });
  }

  /** Converts to lower case. */
  lowercase(): this {
    return this.step({ clean: (text: string) => text.toLowerCase() });
  }

  /** Converts to upper case. */
  uppercase(): this {
    return this.step({ clean: (text: string) => text.toUpperCase() });
  }
}

/** A string. */
export const string = (): StringType => new StringType(bare(STRING));
