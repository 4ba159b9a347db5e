import { DAY, isInCalendar } from './calendar';

/** The code of a number's digit in the place of `unit`. */
const digit = (number: number, unit: number): number => 48 + (((number / unit) | 0) % 10);

/** `toISOString`, which V8 does through printf, several times as fast. */
export function isoString(date: Date): string {
  const time = date.getTime();
  if (!(time >= 0 && isInCalendar(time))) return date.toISOString();
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const rest = (time - Math.floor(time / DAY) * DAY) | 0;
  const [hour, minute, second] = [
    (rest / 3_600_000) | 0,
    ((rest / 60_000) | 0) % 60,
    ((rest / 1000) | 0) % 60,
  ];
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1), 84,
    digit(hour, 10), digit(hour, 1), 58, digit(minute, 10), digit(minute, 1), 58,
    digit(second, 10), digit(second, 1), 46, digit(rest, 100), digit(rest, 10), digit(rest, 1), 90,
  );
}
