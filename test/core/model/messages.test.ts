import { Struct, t, ValidationError } from 'structgate';
import * as locales from 'structgate/locales';
import { messagesOf } from '../../support/issues';

const Order = Struct(
  { name: t.string().min(2), items: t.array(t.object({ n: t.int().min(1, 'own') })).min(1) },
  { strict: true },
);
const input = { name: 'a', items: [{ n: 0 }, {}], nmae: 1 };

test('an error has issues, messages by field, and no status', () => {
  const error = new ValidationError(Order.safeParse({ ...input, toString: 1 }).issues);
  expect(error.flatten()).toEqual({
    name: ['must have at least 2 characters'],
    'items[0].n': ['own'],
    'items[1].n': ['is required'],
    nmae: ['is not a known field; did you mean name?'],
    toString: ['is not a known field'],
  });
  expect(error).not.toHaveProperty('status');
});

test("a catalogue replaces messages by code, but not a check's own", () => {
  const messages = {
    too_small: 'min {min}',
    unknown_key: ({ suggestion }) => `${suggestion}?`,
    required: () => undefined,
  };
  expect(messagesOf(Order, input, { messages })).toEqual(['min 2', 'own', 'is required', 'name?']);
});

test('changing an issue changes no later one', () => {
  Reflect.set(Order.safeParse(input).issues[0].params, 'min', 9);
  expect(Order.safeParse(input).issues[0].params).toEqual({ min: 2 });
});

test.each([
  ['en', 'must have at least 1 item'],
  ['de', 'muss mindestens 1 Eintrag haben'],
  ['es', 'debe tener al menos 1 elemento'],
  ['fr', 'doit avoir au moins 1 élément'],
])('%s has the singular', (language, message) => {
  expect(messagesOf(Order, { name: 'ab', items: [] }, { messages: locales[language] })).toEqual([
    message,
  ]);
});

test.each(['de', 'es', 'fr'])(
  '%s has its own words for every code, with every placeholder filled',
  (language) => {
    const pairs = [
      [t.int(), undefined],
      [t.int(), 'x'],
      [t.instanceOf(URL), 1],
      [Order, input],
      [t.int().max(1), 2],
      [t.int().gt(1), 1],
      [t.string().url(), ''],
      [t.string().ip(), ''],
      [t.date(), ''],
      [t.string().pattern(/a/), ''],
      [t.enum(['a']), ''],
      [t.literal('a'), ''],
      [t.int().multipleOf(2), 1],
      [t.array(t.int()).unique(), [1, 1]],
      [t.union([t.int()]), ''],
      [t.array(t.unknown()), [[]]],
      [t.int().check(() => false), 1],
      [t.object({ a: t.int().alias('b') }), { a: 1, b: 1 }],
      [t.decimal(2, 1), '10'],
      [t.decimal(2, 1), '1.11'],
      [t.datetime({ unix: 'seconds' }), 1e15],
    ];
    const issuesIn = (messages) =>
      pairs.flatMap(([type, value]) => type.safeParse(value, { messages, maxDepth: 1 }).issues);
    const [english, translated] = [issuesIn(undefined), issuesIn(locales[language])];
    expect(new Set(english.map(({ code }) => code))).toEqual(new Set(Object.keys(locales.en)));
    translated.forEach(({ message }, index) => {
      expect(message).not.toBe(english[index].message);
      expect(message + english[index].message).not.toMatch(/[{}]|undefined/);
    });
  },
);
