import { ISO_LENGTH, writeIso } from '../text/iso-string';

const [QUOTE, MINUS, POINT, ZERO, BACKSLASH] = [0x22, 0x2d, 0x2e, 0x30, 0x5c];

/** From here on, the engine escapes and copies a string faster than a loop does. */
const LONG_STRING = 200;

/** Room that is always left, so that punctuation and numbers need no check of their own. */
const SPARE_BYTES = 64;

const encoder = new TextEncoder();

/** JSON text in the making, as UTF-8. Joining as many small strings would take three times as long. */
export class ByteWriter {
  bytes: Uint8Array = new Uint8Array(16_384);
  view: DataView = new DataView(this.bytes.buffer);
  end = 0;

  reserve(count: number): void {
    const needed = this.end + count + SPARE_BYTES;
    if (needed > this.bytes.length) this.grow(needed);
  }

  private grow(needed: number): void {
    const bytes = new Uint8Array(needed * 2);
    bytes.set(this.bytes.subarray(0, this.end));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Text that is JSON already. */
  json(text: string): void {
    this.reserve(text.length * 3);
    this.end += encoder.encodeInto(text, this.bytes.subarray(this.end)).written;
  }

  string(text: string): void {
    const { length } = text;
    if (length > LONG_STRING) {
      this.json(JSON.stringify(text));
      return;
    }
    this.reserve(length * 3);
    const { bytes } = this;
    let { end } = this;
    bytes[end++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const unit = text.charCodeAt(index);
      if (unit >= 0x20 && unit < 0x80 && unit !== QUOTE && unit !== BACKSLASH) bytes[end++] = unit;
      else if (unit < 0x80 || unit >= 0x800) {
        this.json(JSON.stringify(text));
        return;
      } else {
        bytes[end++] = 0xc0 | (unit >> 6);
        bytes[end++] = 0x80 | (unit & 0x3f);
      }
    }
    bytes[end++] = QUOTE;
    this.end = end;
  }

  /** A date in the calendar, as its ISO string. */
  datetime(date: Date): void {
    const { bytes, end } = this;
    bytes[end] = bytes[end + ISO_LENGTH + 1] = QUOTE;
    writeIso(bytes, end + 1, date.getTime());
    this.end = end + ISO_LENGTH + 2;
  }

  /** A finite number. */
  number(value: number): void {
    // With so few digits, these are the shortest that give the number back.
    const hundredths = Math.round(Math.abs(value) * 100);
    if (hundredths > 0x7fffffff || hundredths / 100 !== Math.abs(value)) {
      this.ascii(String(value));
      return;
    }
    if (value < 0) this.bytes[this.end++] = MINUS;
    const whole = ((hundredths | 0) / 100) | 0;
    this.digits(whole);
    const fraction = (hundredths | 0) - whole * 100;
    if (fraction === 0) return;
    const { bytes, end } = this;
    const tenths = (fraction / 10) | 0;
    bytes[end] = POINT;
    bytes[end + 1] = ZERO + tenths;
    bytes[end + 2] = ZERO + fraction - tenths * 10;
    this.end = end + (fraction === tenths * 10 ? 2 : 3);
  }

  private digits(whole: number): void {
    const { bytes } = this;
    let end = this.end + 1;
    for (let limit = 10; whole >= limit; limit *= 10) end++;
    this.end = end;
    let rest = whole;
    do {
      const next = (rest / 10) | 0;
      bytes[--end] = ZERO + rest - next * 10;
      rest = next;
    } while (rest > 0);
  }

  /** At most as long as a number. */
  ascii(text: string): void {
    const { bytes, end } = this;
    for (let index = 0; index < text.length; index++) bytes[end + index] = text.charCodeAt(index);
    this.end = end + text.length;
  }

  /** Ends an object or a list, in place of the comma that follows each of its members. */
  close(bracket: number): void {
    this.reserve(0);
    if (this.bytes[this.end - 1] === 0x2c) this.end--;
    this.bytes[this.end++] = bracket;
  }
}
