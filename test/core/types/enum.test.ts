import { Struct, t } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

enum Level {
  Low,
  High,
}
enum Color {
  Red = 'red',
  Green = 'green',
}

test('names the members, and not the input', () => {
  expect(t.enum(['a', 'b']).safeParse('c').issues).toEqual([
    { path: [], code: 'enum', message: 'must be one of: a, b', params: { values: ['a', 'b'] } },
  ]);
});

test.each([
  [t.enum([10, 20]), '20', 20],
  [t.enum([1, '1']), '1', '1'],
  [t.enum(Level), '0', Level.Low],
  [t.literal(true), 'on', true],
  [t.literal(false), 'false', false],
  [t.literal(null), 'null', null],
  [t.literal(null), '', null],
  [t.enum(['', 'a']), '', ''],
])('reads the text of a member (%#)', (type, text, expected) => {
  expect(type.parse(text, TEXT)).toBe(expected);
});

test.each([
  [t.enum([10, 20]), '20'],
  [t.enum(Level), 'Low'],
  [t.enum(Color), 'Red'],
  [t.enum(Color), 'constructor'],
  [t.enum(Level).byName(), 0],
  [t.literal('a'), null],
])('refuses what is no member in JSON (%#)', (type, input) => {
  expect(issuesOf(type, input)).toEqual(['enum']);
});

test('ignoreCase gives the member as it was declared', () => {
  expect(t.enum(['Asc']).ignoreCase().parse('ASC')).toBe('Asc');
  expect(t.enum(Level).ignoreCase().byName().parse('high')).toBe(Level.High);
});

test('byName reads and writes names, and takes a member from code', () => {
  class Alarm extends Struct({ level: t.enum(Level).byName().default(Level.Low) }) {}
  expect(Alarm.parse({ level: 'High' }).level).toBe(Level.High);
  expect(Alarm.parse({}).toJSON()).toEqual({ level: 'Low' });
  expect(new Alarm({ level: Level.High }).toObject()).toEqual({ level: 1 });
});

test('t.null() is the literal null', () => {
  expect([t.null().parse(null), t.null().toJSONSchema()]).toEqual([
    null,
    t.literal(null).toJSONSchema(),
  ]);
  expect([0, 'null', undefined].map((input) => issuesOf(t.null(), input))).toEqual([
    ['enum'],
    ['enum'],
    ['required'],
  ]);
});

test('serialize writes by name an enum that is read by value', () => {
  const Task = Struct({ level: t.enum(Level).serialize((level) => Level[level]) });
  expect(Task.parse({ level: 1 }).toJSON()).toEqual({ level: 'High' });
});
