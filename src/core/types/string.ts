import { mistaken } from '../checks/bounds';
import * as formats from '../checks/formats';
import { isMessage } from '../checks/rules';
import { maxLength, minLength, notBlank } from '../checks/sizes';
import type { CheckMessage } from '../issues/issue';
import { bare } from '../model/definition';
import type { IsoText } from '../model/infer';
import { isRecord } from '../values/objects';
import { partOf } from '../values/strings';
import { scalarKind } from './scalar';
import { Type } from './type';

const isString = (value: unknown): boolean => typeof value === 'string';

const STRING = scalarKind({
  name: 'string',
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
  min(length: number, message?: CheckMessage): this {
    return this.must(minLength(length), message);
  }

  /** At most this many code points. */
  max(length: number, message?: CheckMessage): this {
    return this.must(maxLength(length), message);
  }

  /** Exactly this many code points. */
  length(length: number, message?: CheckMessage): this {
    return this.min(length, message).max(length, message);
  }

  /** Holds something besides white space. */
  nonEmpty(message?: CheckMessage): this {
    return this.must(notBlank, message);
  }

  /** Has no control character but tab, CR and LF, and no lone surrogate. PostgreSQL cannot store a NUL. */
  printable(message?: CheckMessage): this {
    return this.must(formats.printable, message);
  }

  /** Matches somewhere. Anchor the expression to match the whole. */
  pattern(expression: RegExp, message?: CheckMessage): this {
    const isRegExp = typeof (expression as Partial<RegExp> | undefined)?.flags === 'string';
    return isRegExp
      ? this.must(formats.pattern(expression), message)
      : this.step(mistaken('needs a RegExp as its pattern'));
  }

  /** An absolute http or https address, unless `protocols` says otherwise. */
  url(
    options?: { readonly protocols?: readonly string[] } | CheckMessage,
    message?: CheckMessage,
  ): this {
    return isMessage(options)
      ? this.must(formats.url(), options)
      : this.must(formats.url(options?.protocols), message);
  }

  /** An email address with a dot in its domain. `unicode` allows the letters of any script. */
  email(options?: { readonly unicode: boolean } | CheckMessage, message?: CheckMessage): this {
    if (!isRecord(options) || !('unicode' in options)) {
      return this.must(formats.email, options ?? message);
    }
    return typeof options.unicode === 'boolean' && Object.keys(options).length === 1
      ? this.must(options.unicode ? formats.unicodeEmail : formats.email, message)
      : this.step(mistaken('takes unicode as true or false, and no other option'));
  }

  /** An absolute URI by RFC 3986, of any scheme. */
  uri(message?: CheckMessage): this {
    return this.must(formats.uri, message);
  }

  /** A UUID of any version, with hyphens, in either case. */
  uuid(message?: CheckMessage): this {
    return this.must(formats.uuid, message);
  }

  /** An IPv4 or IPv6 address. */
  ip(message?: CheckMessage): this {
    return this.must(formats.ip, message);
  }

  /** An IPv4 address, without leading zeros. */
  ipv4(message?: CheckMessage): this {
    return this.must(formats.ipv4, message);
  }

  /** An IPv6 address, without a zone. */
  ipv6(message?: CheckMessage): this {
    return this.must(formats.ipv6, message);
  }

  /** A host name by RFC 1123. */
  hostname(message?: CheckMessage): this {
    return this.must(formats.hostname, message);
  }

  /** Padded, standard Base64. */
  base64(message?: CheckMessage): this {
    return this.must(formats.base64, message);
  }

  /** An RFC 3339 date. The value stays a string. */
  isoDate(message?: CheckMessage): this & IsoText {
    return this.must(formats.isoDate, message);
  }

  /** An RFC 3339 time, with its offset. The value stays a string. */
  isoTime(message?: CheckMessage): this {
    return this.must(formats.isoTime, message);
  }

  /** A time of day with no offset: `HH:mm`, with optional seconds and fraction. */
  localTime(message?: CheckMessage): this {
    return this.must(formats.localTime, message);
  }

  /** An RFC 3339 date and time, with its offset. The value stays a string. */
  isoDateTime(message?: CheckMessage): this & IsoText {
    return this.must(formats.isoDateTime, message);
  }

  /** An RFC 3339 duration, such as `P1DT12H`. */
  isoDuration(message?: CheckMessage): this {
    return this.must(formats.isoDuration, message);
  }

  /** Digits, with an optional sign and decimal point. The value stays a string. */
  numeric(message?: CheckMessage): this {
    return this.must(formats.numeric, message);
  }

  /** Removes white space from both ends. */
  trim(): this {
    return this.step({ clean: (text: string) => partOf(text, text.trim()) });
  }

  /** Turns CRLF and CR into LF. A browser sends a textarea's line break as CRLF, and counts it once. */
  normalizeNewlines(): this {
    return this.step({ clean: (text: string) => text.replace(/\r\n?/g, '\n') });
  }

  /** Composes to Unicode NFC. */
  nfc(): this {
    // Ordering a run of marks takes quadratic time, so one that no language has is done in pieces.
    return this.step({
      clean: (text: string) =>
        text
          .split(/(\p{M}{64})/u)
          .map((piece) => piece.normalize())
          .join(''),
    });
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
