import { DefinitionError, Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

const Settings = Struct({ theme: t.string().default('light'), size: t.int() });
const User = t.object(
  { id: t.int(), fullName: t.string(), settings: Settings },
  { rename: 'snake', strict: true },
);

test('pick, omit and extend keep the options', () => {
  expect(
    User.pick('fullName').extend({ birthYear: t.int() }).parse({ full_name: 'A', birth_year: 1 }),
  ).toEqual({ fullName: 'A', birthYear: 1 });
  expect(issuesOf(User.omit('id', 'settings'), { full_name: 'A', id: 1 })).toEqual([
    'id unknown_key',
  ]);
});

test('partial is flat or deep, and a count goes on counting all the keys', () => {
  const sent = { settings: { size: 1 } };
  expect([User.partial().parse(sent), User.partial({ deep: true }).parse(sent)]).toEqual([
    { settings: { theme: 'light', size: 1 } },
    sent,
  ]);
  const Patch = User.partial().atLeastOne().extend({ age: t.int().optional() });
  expect([issuesOf(Patch, {}), issuesOf(Patch, { age: 1 })]).toEqual([['required'], []]);
});

test('the new object keeps what belongs to its key, and nothing about the old fields', () => {
  const whole = { a: 1, b: 2 };
  const inner = t
    .object({ a: t.int(), b: t.int() })
    .nullable()
    .alias('in')
    .named('Inner')
    .default(whole)
    .fallback(whole)
    .pick('a');
  const Holder = t.object({ inner });
  expect([{}, { in: 1 }, { in: null }].map((input) => issuesOf(Holder, input))).toEqual([
    ['in required'],
    ['in type'],
    [],
  ]);
  expect(Holder.toJSONSchema().$defs).toBeUndefined();
});

test.each([
  [() => User.check(() => true).pick('id'), /pick\(\) must come before check/],
  [() => User.transform(String).partial(), /partial\(\) must come before/],
  [() => User.serialize(String).omit('id'), /omit\(\) must come before/],
  [() => t.string().extend({}), /extend\(\) is for a t.object/],
  [() => t.struct(Settings).partial(), /or for a struct's class/],
  [() => User.pick('town'), /names town, which is not a field/],
  [() => User.pick({ id: true }), /takes its keys as strings/],
  [() => User.partial({ id: true }), /takes deep as true or false/],
  [() => User.extend(User), /takes a plain object of fields/],
])('a wrong use names its cause (%#)', (use, cause) => {
  expect(use).toThrow(DefinitionError);
  expect(use).toThrow(cause);
});

test('required undoes optional, and keeps a default and a tag', () => {
  const Holder = t.object({ a: t.int().optional().required(), b: t.int().default(1).required() });
  expect([issuesOf(Holder, {}), Holder.toJSONSchema().required]).toEqual([['a required'], ['a']]);
  const member = (tag) => t.object({ kind: t.literal(tag).optional().required() });
  expect(issuesOf(t.union([member('a'), member('b')]), { kind: 'c' })).toEqual(['kind enum']);
});
