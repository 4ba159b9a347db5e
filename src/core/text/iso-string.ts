import { DAY, dayAt, isInCalendar } from './calendar';

/** The length of `YYYY-MM-DDTHH:mm:ss.sssZ`. */
export const ISO_LENGTH = 24;

const [DASH, POINT, ZERO, COLON, T, Z] = [0x2d, 0x2e, 0x30, 0x3a, 0x54, 0x5a];

function writePair(bytes: Uint8Array, at: number, number: number): void {
  const tens = (number / 10) | 0;
  bytes[at] = ZERO + tens;
  bytes[at + 1] = ZERO + number - tens * 10;
}

/** Writes a time in the calendar as `toISOString` spells it. */
export function writeIso(bytes: Uint8Array, at: number, time: number): void {
  const { year, month, day } = dayAt(time);
  const rest = (time - Math.floor(time / DAY) * DAY) | 0;
  const seconds = (rest / 1000) | 0;
  writePair(bytes, at, (year / 100) | 0);
  writePair(bytes, at + 2, year % 100);
  bytes[at + 4] = bytes[at + 7] = DASH;
  writePair(bytes, at + 5, month);
  writePair(bytes, at + 8, day);
  bytes[at + 10] = T;
  writePair(bytes, at + 11, (seconds / 3600) | 0);
  bytes[at + 13] = bytes[at + 16] = COLON;
  writePair(bytes, at + 14, ((seconds / 60) | 0) % 60);
  writePair(bytes, at + 17, seconds % 60);
  bytes[at + 19] = POINT;
  writePair(bytes, at + 20, ((rest % 1000) / 10) | 0);
  bytes[at + 22] = ZERO + (rest % 10);
  bytes[at + 23] = Z;
}

const codes = new Uint8Array(ISO_LENGTH);
const code = (index: number): number => codes[index] as number;

/** `toISOString`, which V8 does through printf, several times as fast. */
export function isoString(date: Date): string {
  const time = date.getTime();
  if (!isInCalendar(time)) return date.toISOString();
  writeIso(codes, 0, time);
  // prettier-ignore
  return String.fromCharCode(
    code(0), code(1), code(2), code(3), DASH, code(5), code(6), DASH, code(8), code(9), T,
    code(11), code(12), COLON, code(14), code(15), COLON, code(17), code(18), POINT,
    code(20), code(21), code(22), Z,
  );
}
