import { tryJson } from '../json/input';
import { DEPTH_CEILING } from '../model/run';
import { Verbatim } from '../text/markers';
import { detached, SMALL_TEXT } from '../values/strings';

const [QUOTE, COMMA, MINUS, POINT, ZERO, COLON, BACKSLASH] = [
  0x22, 0x2c, 0x2d, 0x2e, 0x30, 0x3a, 0x5c,
];
const [OPEN_LIST, OPEN_OBJECT] = [0x5b, 0x7b];
/** Each closing bracket is this far from its opening one. */
const TO_CLOSER = 2;
/** As little-endian words. */
const [TRUE, ALSE, NULL] = [0x65757274, 0x65736c61, 0x6c6c756e];

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Zeros follow the text. They fit no token, so no loop has to look for the end. */
const PADDING = 8;
const MAX_IDLE_BYTES = 2 * 1024 * 1024;

const SHORT_ESCAPES = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('"\\/bfnrt'.includes(String.fromCharCode(byte))),
);

const encoder = new TextEncoder();

export function skipSpace(bytes: Uint8Array, start: number): number {
  for (let at = start; ; at++) {
    const byte = bytes[at];
    if (byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09) return at;
  }
}

/** The first byte that ends a string, starts an escape, is a control character or is not ASCII. It looks at four at a time. */
function endOfPlain(view: DataView, start: number): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const marks =
      (word |
        (word - 0x20202020) |
        ((word ^ 0x22222222) - 0x01010101) |
        ((word ^ 0x5c5c5c5c) - 0x01010101)) &
      0x80808080;
    if (marks !== 0) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
  }
}

const isDigit = (byte: number | undefined): boolean => ((byte as number) - ZERO) >>> 0 < 10;

/**
 * The tokens of JSON, for generated decoders. It scans the UTF-8, which is faster, and slices the
 * text for values. A method that reads gives undefined for anything wrong or unusual, and leaves its
 * end in `at`. One that skips gives that end, or -1. Why it gave up is for `readJson` to say.
 */
export class Scanner {
  bytes: Uint8Array = new Uint8Array(16_384);
  view: DataView = new DataView(this.bytes.buffer);
  at = 0;
  length = 0;
  /** How many more bytes than UTF-16 units have been passed. */
  shift = 0;
  /** Whether the last string that was not plain ASCII had an escape. */
  hasEscape = false;
  /** Whether it may pass over objects without reading their keys. */
  maySkip = true;
  private text = '';
  private readonly closers = new Uint8Array(DEPTH_CEILING);

  load(text: string, utf8: Uint8Array | undefined): void {
    const room = (utf8?.length ?? text.length * 3) + PADDING;
    if (room > this.bytes.length) this.resize(room);
    if (utf8) this.bytes.set(utf8);
    this.length = utf8 ? utf8.length : encoder.encodeInto(text, this.bytes).written;
    this.view.setInt32(this.length, 0);
    this.text = text;
  }

  unload(): void {
    this.text = '';
    if (this.bytes.length > MAX_IDLE_BYTES) this.resize(16_384);
  }

  private resize(size: number): void {
    this.bytes = new Uint8Array(2 ** Math.ceil(Math.log2(size)));
    this.view = new DataView(this.bytes.buffer);
  }

  /** A string, a number, a boolean or null. */
  scalar(start: number, keepsDigits: boolean): unknown {
    const byte = this.bytes[start];
    if (byte === QUOTE) return this.string(start);
    if (byte === MINUS || isDigit(byte)) return this.number(start, keepsDigits);
    this.at = this.skipWord(start);
    return this.at < 0 ? undefined : byte === 0x6e ? null : byte === 0x74;
  }

  /** Any value. The engine builds an object or a list. */
  any(start: number, keepsDigits: boolean): unknown {
    const byte = this.bytes[start];
    if (byte !== OPEN_OBJECT && byte !== OPEN_LIST) return this.scalar(start, keepsDigits);
    const from = start - this.shift;
    this.at = this.skipValue(start);
    return this.at < 0
      ? undefined
      : tryJson(this.text.slice(from, this.at - this.shift), { keepsDigits })?.value;
  }

  string(start: number): string | undefined {
    const end = endOfPlain(this.view, start + 1);
    if (this.bytes[end] !== QUOTE) return this.slowString(start, end);
    this.at = end + 1;
    return this.slice(start + 1 - this.shift, end - this.shift);
  }

  private slice(from: number, to: number): string {
    const slice = this.text.slice(from, to);
    return this.length > SMALL_TEXT ? detached(slice) : slice;
  }

  private slowString(start: number, plainEnd: number): string | undefined {
    const from = start - this.shift;
    // The engine has to unescape a string anyway. One that may be most of the text is not scanned first.
    const isEarly = start < this.length >> 3;
    this.at = this.skipRestOfString(
      plainEnd,
      isEarly ? start + 256 + (this.length >> 5) : this.length,
    );
    if (this.at < 0) return undefined;
    const to = this.at - this.shift;
    return this.hasEscape
      ? (JSON.parse(this.text.slice(from, to)) as string)
      : this.slice(from + 1, to - 1);
  }

  /** Passes over a key that is not spelled as any field's. Gives it only if escapes may hide one. */
  strangeKey(start: number): string | undefined {
    const from = start - this.shift;
    this.hasEscape = false;
    this.at = this.skipString(start);
    return this.at >= 0 && (this.hasEscape as boolean)
      ? (JSON.parse(this.text.slice(from, this.at - this.shift)) as string)
      : undefined;
  }

  number(start: number, keepsDigits: boolean): unknown {
    const { bytes } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let value = 0;
    let digit: number;
    for (; (digit = (bytes[at] as number) - ZERO) >>> 0 < 10; at++) value = value * 10 + digit;
    if (at === first || (at > first + 1 && bytes[first] === ZERO)) return undefined;
    const point = at;
    if (digit === POINT - ZERO) {
      for (at++; (digit = (bytes[at] as number) - ZERO) >>> 0 < 10; at++) {
        value = value * 10 + digit;
      }
      if (at === point + 1) return undefined;
    }
    if (at - start > 15 || ((digit + ZERO) | 0x20) === 0x65) {
      return this.longNumber(start, keepsDigits);
    }
    this.at = at;
    // Both are exact, so the quotient is the number that is nearest to the digits.
    if (at !== point) value /= POWERS_OF_TEN[at - point - 1] as number;
    return first === start ? value : -value;
  }

  private longNumber(start: number, keepsDigits: boolean): unknown {
    this.at = this.skipNumber(start);
    if (this.at < 0) return undefined;
    const source = this.slice(start - this.shift, this.at - this.shift);
    return keepsDigits ? new Verbatim(Number(source), undefined, source) : Number(source);
  }

  /** Passes over a value, and checks its syntax. */
  skipValue(start: number): number {
    const { bytes, closers } = this;
    let at = start;
    let depth = 0;
    let closer = 0;
    for (;;) {
      let byte = bytes[at] as number;
      if (byte <= 0x20) byte = bytes[(at = skipSpace(bytes, at))] as number;
      if (closer === OPEN_OBJECT + TO_CLOSER) {
        if (!this.maySkip || (at = this.skipString(at)) < 0) return -1;
        if (bytes[at] !== COLON && bytes[(at = skipSpace(bytes, at))] !== COLON) return -1;
        if ((byte = bytes[++at] as number) <= 0x20) {
          byte = bytes[(at = skipSpace(bytes, at))] as number;
        }
      }
      if (byte === QUOTE) at = this.skipString(at);
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        at = skipSpace(bytes, at + 1);
        if (bytes[at] !== byte + TO_CLOSER) {
          if (depth === closers.length) return -1;
          closers[depth++] = closer;
          closer = byte + TO_CLOSER;
          continue;
        }
        at++;
      } else at = byte <= 0x39 ? this.skipNumber(at) : this.skipWord(at);
      for (; ; closer = closers[--depth] as number) {
        if (at < 0 || depth === 0) return at;
        if ((byte = bytes[at] as number) <= 0x20) {
          byte = bytes[(at = skipSpace(bytes, at))] as number;
        }
        at++;
        if (byte === COMMA) break;
        if (byte !== closer) return -1;
      }
    }
  }

  private skipString(start: number): number {
    if (this.bytes[start] !== QUOTE) return -1;
    const end = endOfPlain(this.view, start + 1);
    return this.bytes[end] === QUOTE ? end + 1 : this.skipRestOfString(end, this.length);
  }

  private skipRestOfString(start: number, limit: number): number {
    const { bytes, view } = this;
    this.hasEscape = false;
    for (let at = start; at < limit; at = endOfPlain(view, at)) {
      let byte = bytes[at] as number;
      if (byte === QUOTE) return at + 1;
      if (byte === BACKSLASH) {
        this.hasEscape = true;
        if ((at = this.skipEscape(at)) < 0) return -1;
      } else if (byte < 0x20) return -1;
      // The text was decoded from these bytes, so they are valid. Four of them are two units.
      for (; (byte = bytes[at] as number) >= 0x80; at++) {
        this.shift += byte < 0xc0 ? 1 : byte >= 0xf0 ? -1 : 0;
      }
    }
    return -1;
  }

  private skipEscape(start: number): number {
    const { bytes } = this;
    const name = bytes[start + 1] as number;
    if (name !== 0x75) return SHORT_ESCAPES[name] ? start + 2 : -1;
    for (let at = start + 2; at < start + 6; at++) {
      if (!isDigit(bytes[at]) && (((bytes[at] as number) | 0x20) - 0x61) >>> 0 > 5) return -1;
    }
    return start + 6;
  }

  private skipNumber(start: number): number {
    const { bytes } = this;
    let at = bytes[start] === MINUS ? start + 1 : start;
    at = bytes[at] === ZERO ? at + 1 : this.skipDigits(at);
    if (at >= 0 && bytes[at] === POINT) at = this.skipDigits(at + 1);
    if (at < 0 || ((bytes[at] as number) | 0x20) !== 0x65) return at;
    return this.skipDigits(bytes[at + 1] === MINUS || bytes[at + 1] === 0x2b ? at + 2 : at + 1);
  }

  private skipDigits(start: number): number {
    let at = start;
    while (isDigit(this.bytes[at])) at++;
    return at > start ? at : -1;
  }

  private skipWord(start: number): number {
    const word = this.view.getInt32(start, true);
    if (word === TRUE || word === NULL) return start + 4;
    return this.bytes[start] === 0x66 && this.view.getInt32(start + 1, true) === ALSE
      ? start + 5
      : -1;
  }
}
