import { Struct, t } from 'structgate';
import { issuesOf, messagesOf, TEXT } from '../../support/issues';

const written = (type, input) => Struct({ at: type }).parse({ at: input }).toJSON().at;

test.each([
  ['2025-06-01T12:00:00Z', '2025-06-01T12:00:00.000Z'],
  ['2025-06-01t12:00:00.5z', '2025-06-01T12:00:00.500Z'],
  ['2025-06-01T12:00:00.1239999-01:30', '2025-06-01T13:30:00.123Z'],
  ['2025-06-01 12:00', '2025-06-01T12:00:00.000Z'],
  ['2025-06-01T00:00:00+0200', '2025-05-31T22:00:00.000Z'],
  ['2025-06-01 12:00:00+02', '2025-06-01T10:00:00.000Z'],
  ['2025-06-01 12:00:00 -0200', '2025-06-01T14:00:00.000Z'],
  ['0050-02-28T00:00:00Z', '0050-02-28T00:00:00.000Z'],
])('datetime reads %s', (text, expected) => {
  expect(t.datetime().parse(text).toISOString()).toBe(expected);
});

test.each([
  '2025-02-29T00:00:00Z',
  '2025-06-31T00:00:00Z',
  '2025-06-01T24:00:00Z',
  '2016-12-31T23:59:60Z',
  '2025-06-01T12:00:00+24:00',
  '2025-06-01T12:00:00 02:00',
  '9999-12-31T23:00:00-05:00',
  '2025-06-01',
  'June 1, 2025',
  new Date(NaN),
])('datetime refuses %s', (input) => {
  expect(issuesOf(t.datetime(), input)).toEqual(['format']);
});

test.each(['2025-06-01T12:00:00 02:00', '2025-06-01 12:00 0200', '2025-06-01 12:00:00.000  0200'])(
  'in text, the space in %s was a plus',
  (text) => {
    expect(t.datetime().parse(text, TEXT).toISOString()).toBe('2025-06-01T10:00:00.000Z');
  },
);

test('requireOffset refuses local time', () => {
  const type = t.array(t.datetime({ requireOffset: true }));
  expect(issuesOf(type, ['2025-06-01T12:00', '2025-06-01T12:00Z'])).toEqual(['0 format']);
});

test('Unix time is read and written in its unit', () => {
  expect(t.datetime({ unix: 'seconds' }).parse('1.5', TEXT)).toEqual(new Date(1500));
  expect(written(t.datetime({ unix: 'seconds' }), new Date(2000))).toBe(2);
  expect(written(t.datetime({ unix: 'milliseconds' }), 2000)).toBe(2000);
});

test('milliseconds sent as seconds are refused, as is a number for a text date', () => {
  expect(issuesOf(t.datetime({ unix: 'seconds' }), 1750000000000)).toEqual(['format']);
  expect(issuesOf(t.datetime(), 1750000000)).toEqual(['type']);
});

test.each([
  ['dd/MM/yyyy HH:mm', '03/04/2025 09:05', '2025-04-03T09:05:00.000Z', '03/04/2025 09:05'],
  ['M.d.yyyy', '3.4.2025', '2025-03-04T00:00:00.000Z', '3.4.2025'],
  [
    "yyyyMMdd'T'HHmmss.SSSXXX",
    '20250403T090501.007+01:00',
    '2025-04-03T08:05:01.007Z',
    '20250403T080501.007Z',
  ],
])('the format %s reads and writes', (format, text, moment, back) => {
  expect(t.datetime({ format }).parse(text).toISOString()).toBe(moment);
  expect(written(t.datetime({ format }), text)).toBe(back);
});

test('a date is UTC midnight, and is written as it came', () => {
  expect(t.date().parse('2024-02-29')).toEqual(new Date('2024-02-29T00:00:00Z'));
  expect(written(t.date(), '2024-02-29')).toBe('2024-02-29');
});

test('a wrong date is told the expected form', () => {
  expect(messagesOf(t.date(), '03/04/2025')[0]).toContain('YYYY-MM-DD');
  expect(messagesOf(t.date({ format: 'dd.MM.yyyy' }), '31.04.2025')[0]).toContain('dd.MM.yyyy');
});

test('a Date from code is copied, and for a day must be at midnight', () => {
  const date = new Date(0);
  expect(t.date().parse(date)).not.toBe(date);
  expect(issuesOf(t.date(), new Date(1))).toEqual(['format']);
});

test('bounds are inclusive', () => {
  const type = t.array(t.date().min('2025-01-01').max(new Date('2025-01-02')));
  expect(messagesOf(type, ['2024-12-31', '2025-01-01', '2025-01-02', '2025-01-03'])).toEqual([
    'must not be before 2025-01-01',
    'must not be after 2025-01-02',
  ]);
});

describe('names of months and weekdays', () => {
  const long = t.date({ format: 'MMMM d, yyyy' });
  const http = t.datetime({ format: "EEE, dd MMM yyyy HH:mm:ss 'GMT'" });
  const mail = t.datetime({ format: 'EEEE d MMM yyyy HH:mm XXX' });

  test.each([
    [long, 'August 4, 2025', 'August 4, 2025'],
    [long, 'sEPTEMBER 04, 2025', 'September 4, 2025'],
    [http, 'SUN, 06 nov 1994 08:49:37 GMT', 'Sun, 06 Nov 1994 08:49:37 GMT'],
    // The weekday is that of the day as it is written.
    [mail, 'Monday 4 Aug 2025 01:00 +0200', 'Sunday 3 Aug 2025 23:00 Z'],
  ])('reads and writes (%#) %j', (type, text, expected) => {
    expect(written(type, text)).toBe(expected);
    expect(text).toMatch(new RegExp(type.toJSONSchema().pattern, 'u'));
  });

  test('agrees with toUTCString on every day of a year', () => {
    for (let day = 0; day < 366; day++) {
      const date = new Date(Date.UTC(2024, 0, 1 + day, 1, 2, 3));
      expect([http.parse(date.toUTCString()), written(http, date)]).toEqual([
        date,
        date.toUTCString(),
      ]);
    }
  });

  test.each([
    [long, 'Aug 4, 2025'],
    [long, 'Augustus 4, 2025'],
    [long, 'February 30, 2025'],
    [long, '8 4, 2025'],
    [http, 'Mon, 06 Nov 1994 08:49:37 GMT'],
    [http, 'Xyz, 06 Nov 1994 08:49:37 GMT'],
  ])('rejects (%#) %j', (type, text) => {
    expect(issuesOf(type, text)).toEqual(['format']);
  });

  test.each(['MMM MM d yyyy', 'EE d MMM yyyy', 'EEE MMM yyyy'])('%s is a mistake', (format) => {
    expect(() => t.date({ format }).parse('')).toThrow(/format/);
  });
});

test('Unix time is a number in JSON Schema', () => {
  expect(t.datetime({ unix: 'seconds' }).toJSONSchema()).toMatchObject({ type: 'number' });
});
