export const DAY = 86_400_000;
const MINUTE = 60_000;
const DAYS_UP_TO_1970 = 865_566;
const DAYS_IN_4_YEARS = 1461;
const DAYS_IN_400_YEARS = 146_097;
const YEAR_0 = -62_167_219_200_000;
const YEAR_10000 = 253_402_300_800_000;

function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

// These give milliseconds, or NaN for what does not exist, so that their sum is NaN too.

export function startOfDay(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return NaN;
  // Date.UTC would read the years up to 99 as 19xx, and is slower. Here a year starts in March,
  // so that its leap day comes last, and 400 years earlier, so that it is never negative.
  const years = year + (month > 2 ? 400 : 399);
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const daysBeforeMonth = ((153 * ((month + 9) % 12) + 2) / 5) | 0;
  return (years * 365 + leapDays + daysBeforeMonth + day - DAYS_UP_TO_1970) * DAY;
}

/** `startOfDay` the other way round, for a time in the calendar. The getters of `Date` are slower. */
export function dayAt(time: number): { year: number; month: number; day: number } {
  const days = (Math.floor(time / DAY) + DAYS_UP_TO_1970 - 1) | 0;
  // Counted in quarters of a day, a century and a year each have a fixed length.
  const centuries = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
  const quarters = ((4 * days + 3) % DAYS_IN_400_YEARS) | 3;
  const years = 100 * centuries + ((quarters / DAYS_IN_4_YEARS) | 0);
  const daysSinceMarch = (quarters % DAYS_IN_4_YEARS) >> 2;
  const months = ((5 * daysSinceMarch + 2) / 153) | 0;
  return {
    year: years - (months < 10 ? 400 : 399),
    month: ((months + 2) % 12) + 1,
    day: daysSinceMarch - (((153 * months + 2) / 5) | 0) + 1,
  };
}

export const timeOfDay = (hour: number, minute: number, second: number): number =>
  hour < 24 && minute < 60 && second < 60 ? (hour * 60 + minute) * MINUTE + second * 1000 : NaN;

/** From `Z`, `+02`, `+0200` or `+02:00`. Any sign but a minus is a plus. */
export function offsetOf(text: string): number {
  if (text.length <= 1) return 0;
  const minutes = text.length > 3 ? digitsAt(text, text.length - 2, 2) : 0;
  return timeOfDay(digitsAt(text, 1, 2), minutes, 0) * (text.startsWith('-') ? -1 : 1);
}

/** Only for the years 0000 to 9999, which RFC 3339 can write back. */
export const isInCalendar = (time: number): boolean => time >= YEAR_0 && time < YEAR_10000;

export const dateAt = (time: number): Date | undefined =>
  isInCalendar(time) ? new Date(time) : undefined;

/** The number in a stretch of text that is known to be digits. */
export function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let index = start; index < start + count; index++) {
    value = value * 10 + text.charCodeAt(index) - 48;
  }
  return value;
}
