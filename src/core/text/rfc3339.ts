import { DAY, digitsAt, offsetOf, startOfDay, timeOfDay } from './calendar';

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^\d\d:\d\d:\d\d(?:\.\d+)?([Zz]|[+-]\d\d:\d\d)$/;

const dayAt = (text: string): number =>
  startOfDay(digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2));

/** The time of `YYYY-MM-DD` at UTC midnight, or NaN. */
export const readDate = (text: string): number => (DATE.test(text) ? dayAt(text) : NaN);

export const isIsoDate = (text: string): boolean => !Number.isNaN(readDate(text));

export function isIsoTime(text: string): boolean {
  const offset = TIME.exec(text)?.[1];
  if (offset === undefined) return false;
  const second = digitsAt(text, 6, 2);
  const minuteInUtc = timeOfDay(digitsAt(text, 0, 2), digitsAt(text, 3, 2), 0) - offsetOf(offset);
  // A leap second comes only in the last minute of a UTC day.
  if (second === 60) return (minuteInUtc + DAY) % DAY === timeOfDay(23, 59, 0);
  return second < 60 && !Number.isNaN(minuteInUtc);
}

export const isIsoDateTime = (text: string): boolean =>
  isIsoDate(text.slice(0, 10)) && /[Tt]/.test(text.charAt(10)) && isIsoTime(text.slice(11));

const CLOCK = 'T(?:\\d+H(?:\\d+M(?:\\d+S)?)?|\\d+M(?:\\d+S)?|\\d+S)';
const CALENDAR = '(?:\\d+Y(?:\\d+M(?:\\d+D)?)?|\\d+M(?:\\d+D)?|\\d+D)';
const DURATION = new RegExp(`^P(?:${CALENDAR}(?:${CLOCK})?|${CLOCK}|\\d+W)$`);

export const isIsoDuration = (text: string): boolean => DURATION.test(text);

const DATE_TIME =
  /^\d\d\d\d-\d\d-\d\d[Tt ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:[Zz]| ?[+-]\d\d(?::?\d\d)?)?$/;

const isDigitAt = (text: string, index: number): boolean =>
  index < text.length && text.charCodeAt(index) >= 48 && text.charCodeAt(index) <= 57;

/** The time that RFC 3339 or one of its everyday relatives spells, or NaN. No offset means UTC. */
export function readDateTime(text: string, requireOffset: boolean): number {
  if (!DATE_TIME.test(text)) return NaN;
  const hasSeconds = text.length > 16 && text[16] === ':';
  const second = hasSeconds ? digitsAt(text, 17, 2) : 0;
  let time = dayAt(text) + timeOfDay(digitsAt(text, 11, 2), digitsAt(text, 14, 2), second);
  let end = hasSeconds ? 19 : 16;
  if (end < text.length && text[end] === '.') {
    const start = ++end;
    while (isDigitAt(text, end)) end++;
    const places = Math.min(end - start, 3);
    time += digitsAt(text, start, places) * (places === 3 ? 1 : places === 2 ? 10 : 100);
  }
  if (end === text.length) return requireOffset ? NaN : time;
  return end === text.length - 1 ? time : time - offsetOf(text.slice(end).trimStart());
}

/** In a query, the `+` of an offset arrives as a space unless the client escaped it. */
export const restorePlus = (text: string): string =>
  text.replace(/(?<=\d:\d\d(?:\.\d{1,20})? ?) (?=\d\d(?::?\d\d)?$)/, '+');
