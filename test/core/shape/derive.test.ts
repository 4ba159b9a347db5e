import { DefinitionError, Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

class Base extends Struct(
  {
    email: t.string(),
    pass: t.string(),
    again: t.string().alias('pass_again'),
    pinned: t.boolean().default(false),
  },
  { strict: true },
) {
  greet() {
    return this.email;
  }
}
const Signup = Base.check(['pass', 'again'], ({ pass, again }) => pass === again, { at: 'again' });
const mismatch = { pass: 'a', pass_again: 'b' };

describe('a rule across fields', () => {
  test('runs beside other errors, and reports at the key as it was spelled', () => {
    expect(issuesOf(Signup, mismatch)).toEqual(['email required', 'pass_again custom']);
    expect(issuesOf(Signup, { email: 'e', pass: 'a', again: 'b' })).toEqual(['again custom']);
  });

  test('waits for its own fields to be valid', () => {
    expect(issuesOf(Signup, { email: 'e', pass: 1, again: 'b' })).toEqual(['pass type']);
  });

  test('keeps the methods, and leaves its parent alone', () => {
    expect(Signup.parse({ email: 'e', pass: 'a', again: 'a' }).greet()).toBe('e');
    expect(issuesOf(Base, { email: 'e', ...mismatch })).toEqual([]);
  });

  test('gets only its fields, and is skipped when all are absent', () => {
    const rule = jest.fn(() => 'no');
    const Pair = Struct({ a: t.int().optional(), b: t.int().optional(), c: t.int() }).check(
      ['a', 'b'],
      rule,
    );
    expect(issuesOf(Pair, { c: 1 })).toEqual([]);
    expect(Pair.safeParse({ a: 1, c: 1 }).issues).toEqual([
      { path: [], code: 'custom', message: 'no' },
    ]);
    expect(rule.mock.calls).toStrictEqual([[{ a: 1 }, { context: {}, root: { a: 1, c: 1 } }]]);
  });
});

test.each([
  ['extend', () => Signup.extend({ age: t.int().optional() }).omit('email')],
  ['pick', () => Signup.pick('pass', 'again')],
  ['omit', () => Signup.omit('email')],
  ['partial', () => Signup.partial()],
])('%s keeps the rule and the options, but not the methods', (_, derive) => {
  expect(issuesOf(derive(), { ...mismatch, x: 1 })).toEqual(['x unknown_key', 'pass_again custom']);
  expect(derive().parse({ pass: 'a', again: 'a' }).greet).toBeUndefined();
});

test('a rule goes with all of its fields, and cannot be split', () => {
  expect(issuesOf(Signup.pick('email'), { email: 'e' })).toEqual([]);
  expect(() => Signup.omit('again')).toThrow(DefinitionError);
  expect(() => Signup.pick('pass')).toThrow('pass, again');
});

describe('partial', () => {
  test('adds no defaults, and still refuses null', () => {
    expect(Object.keys(Signup.partial().parse({}))).toEqual([]);
    expect(issuesOf(Signup.partial(), { email: null })).toEqual(['email type']);
  });

  test('asks for the keys that a rule counts on', () => {
    expect(issuesOf(Signup.partial().partial(), { pass: 'a' })).toEqual(['pass_again required']);
    const Pinned = Base.check(['email', 'pinned'], () => true).partial();
    expect(issuesOf(Pinned, { email: 'e' })).toEqual(['pinned required']);
  });
});

test('fields gives the declared types, for use elsewhere', () => {
  expect(Object.keys(Base.fields)).toEqual(['email', 'pass', 'again', 'pinned']);
  expect(issuesOf(Struct({ again: Base.fields.again }), {})).toEqual(['pass_again required']);
});
