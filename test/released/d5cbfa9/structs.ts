import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { DefinitionError, Struct, t, ValidationError } from 'structgate';
import type { Infer, Input, Issue, IssueCode, JsonSchema, JsonSchemaOptions } from 'structgate';
import type { ParseOptions, ParseResult, Rename, Schema, ShapeOptions, Type } from 'structgate';

const rename: Rename = 'snake';
const options: ShapeOptions = { strict: true, rename, description: 'An account' };

export class User extends Struct(
  {
    email: t.string().trim().lowercase().email().describe('For receipts').example('a@b.co'),
    password: t.string().min(8).secret(),
    fullName: t.string().nonEmpty(),
    age: t.int().nullable().default(null),
    nick: t.string().alias('nick', 'handle').optional().deprecated(),
  },
  options,
) {
  get domain(): string {
    return this.email.slice(this.email.indexOf('@') + 1);
  }
}

const sent = { email: ' Ada@Example.com', password: 'long enough', full_name: 'Ada' };
const issuesOf = (result: ParseResult<unknown>): readonly Issue[] =>
  result.ok ? [] : result.issues;

void test('a struct gives frozen instances of its class', async () => {
  const ada: Infer<typeof User> = User.parse({ ...sent, handle: 'ada' });
  const input: Input<typeof User> = { email: 'a@b.co', password: 'long enough', fullName: 'A' };
  const age: number | null = new User(input).age;
  assert.deepEqual([ada.domain, ada.nick, age], ['example.com', 'ada', null]);
  assert.ok(Object.isFrozen(ada));
  assert.doesNotMatch(inspect(ada), /long enough/);

  const older: User = ada.with({ age: 36, nick: undefined });
  assert.deepEqual(older.toJSON(), { email: 'ada@example.com', full_name: 'Ada', age: 36 });
  assert.ok(older.equals(await ada.withAsync({ age: 36, nick: undefined })));
  const plain: { password: string; nick?: string } = older.toObject();
  plain.password = 'changed';
  assert.equal(older.toObject({ rename: 'kebab' })['full-name'], 'Ada');
  assert.ok(User.fromJson(JSON.stringify(sent)).equals(await User.parseAsync(sent)));
});

void test('structs derive from structs', () => {
  class Patch extends User.omit('password').partial() {}
  class Admin extends User.extend({ scopes: t.array(t.string()).default([]) }) {}
  class Login extends User.pick('email', 'password') {}
  class Invite extends Struct({ to: User.fields.email, by: t.struct(Login).nullable() }) {}
  const scopes: readonly string[] = Admin.parse(sent).scopes;
  assert.deepEqual([scopes, Patch.parse({}).toJSON()], [[], {}]);
  assert.equal(Invite.parse({ to: 'A@b.co', by: null }).by?.email, undefined);
});

void test('unions, recursion and open shapes', () => {
  class Card extends Struct({ kind: t.literal('card'), last4: t.string().length(4) }) {}
  class Cash extends Struct({ kind: t.literal('cash') }) {}
  class Tree extends Struct({ children: t.array(t.lazy<Tree>((): unknown => Tree)) }) {}
  const paid = t.union([Card, Cash]).parse({ kind: 'card', last4: '4242' });
  assert.equal(paid.kind === 'card' && paid.last4, '4242');
  assert.ok(Tree.parse({ children: [{ children: [] }] }).children[0] instanceof Tree);

  const Counts = t.object({ all: t.int() }, { rest: t.int(), ignoreCase: true, freeze: false });
  const counts: Readonly<Record<string, number>> = Counts.parse({ ALL: 2, red: 1 });
  assert.deepEqual(counts, { all: 2, red: 1 });
});

const text = t.string();
const conversions: [Type, unknown, unknown][] = [
  [text.uppercase().max(2), 'de', 'DE'],
  [text.coerce().numeric(), 12, '12'],
  [t.int().coerce().bits(8, { unsigned: true }), '255', 255],
  [t.number().gt(0).lt(20).multipleOf(0.01).float32(), 19.99, 19.99],
  [t.bigint().min(1).bits(64), '9007199254740993', 9007199254740993n],
  [t.decimal(10, 2).min(0).max('20'), '19.90', '19.90'],
  [t.boolean().coerce(), 'yes', true],
  [t.enum(['asc', 'desc']).ignoreCase(), 'DESC', 'desc'],
  [t.date().min('2020-01-01'), '2024-02-29', new Date('2024-02-29T00:00Z')],
  [t.datetime({ requireOffset: true }), '2024-01-02 03:04+0200', new Date('2024-01-02T01:04Z')],
  [t.set(t.int()), [1, 1, 2], new Set([1, 2])],
  [t.map(t.int(), text).max(1), { 7: 'a' }, new Map([[7, 'a']])],
  [t.json(t.tuple([t.int(), text])), '[1,"a"]', [1, 'a']],
  [t.instanceOf(RegExp), /a/, /a/],
];

void test('types convert their input', () => {
  for (const [type, input, output] of conversions) assert.deepEqual(type.parse(input), output);
});

void test('formats take their text', () => {
  const formats: [Type<string>, string][] = [
    [text.url({ protocols: ['ftp'] }), 'ftp://example.com/a'],
    [text.uri(), 'urn:isbn:0451450523'],
    [text.uuid('is no id'), '123e4567-e89b-12d3-a456-426614174000'],
    [text.ip().ipv4(), '192.0.2.1'],
    [text.ipv6(), '2001:db8::1'],
    [text.hostname(), 'example.com'],
    [text.base64(), 'YQ=='],
    [text.isoDate(), '2024-02-29'],
    [text.isoTime(), '03:04:05Z'],
    [text.isoDateTime(), '2024-01-02T03:04:05+02:00'],
    [text.isoDuration(), 'P1DT2H'],
  ];
  for (const [type, input] of formats) assert.equal(type.parse(input), input);
});

void test('a decimal takes a number as JavaScript reads it', () => {
  class Price extends Struct({ amount: t.decimal(10, 2) }) {}
  assert.equal(Price.fromJson('{"amount":19.989999999999998}').amount, '19.99');
});

void test("a bigint under an object's transform is written as a string", () => {
  const owner = t.object({ id: t.string() }).transform(({ id }) => ({ id: BigInt(id) }));
  class Page extends Struct({ owner }) {}
  const page = Page.parse({ owner: { id: '7' } });
  assert.equal(JSON.stringify(page), '{"owner":{"id":"7"}}');
});

void test('each code has its params', () => {
  const one = t.object({ a: t.int().alias('a', 'b') });
  const cases: Record<IssueCode, [Type, unknown, Issue['params'], ParseOptions?]> = {
    required: [one, {}, undefined],
    type: [t.int(), 'ten', { expected: 'integer' }],
    unknown_key: [one, { a: 1, other: 2 }, undefined, { strict: true }],
    conflict: [one, { a: 1, b: 2 }, undefined],
    too_small: [t.number().gt(1), 1, { min: 1, exclusive: true }],
    too_big: [t.array(text).max(1), ['a', 'b'], { max: 1 }],
    format: [text.email(), 'ada', { format: 'email' }],
    pattern: [text.pattern(/^a$/), 'b', { pattern: '^a$' }],
    enum: [t.enum(['a', 'b']), 'c', { values: ['a', 'b'] }],
    multiple_of: [t.int().multipleOf(5), 7, { step: 5 }],
    duplicate: [t.array(text).unique((item) => item.length), ['a', 'b'], { index: 1 }],
    union: [t.union([text, t.int()]), true, undefined],
    too_deep: [t.unknown(), [[[1]]], { max: 2 }, { maxDepth: 2 }],
    custom: [text.check(() => false), 'a', undefined],
  };
  for (const [code, [type, input, params, settings]] of Object.entries(cases)) {
    const issues = issuesOf(type.safeParse(input, settings));
    assert.deepEqual(
      issues.map((issue) => [issue.code, issue.params]),
      [[code, params]],
    );
  }
});

void test('errors have their classes', () => {
  assert.throws(() => User.fromJson('{'), ValidationError);
  assert.throws(() => Struct({ n: t.int().min(2).max(1) }), DefinitionError);
  const result = User.safeParse({}, { maxErrors: 1 });
  assert.ok(!result.ok && result.truncated);
  const error = new ValidationError(result.issues, { truncated: true });
  assert.deepEqual(error.flatten(), { email: ['is required'] });
  assert.deepEqual([error.name, error.issues[0]?.path], ['ValidationError', ['email']]);
});

void test('a struct is a JSON Schema and a Standard Schema', async () => {
  const wanted: JsonSchemaOptions = { target: 'draft-07', io: 'output' };
  const schema: JsonSchema = User.toJSONSchema(wanted);
  assert.deepEqual(Object.keys(schema.properties ?? {}), ['email', 'full_name', 'age', 'nick']);
  assert.deepEqual(User.toJSONSchema().required, ['email', 'password', 'full_name']);
  const result = await User['~standard'].validate(sent);
  assert.equal(!result.issues && result.value.fullName, 'Ada');
});

export const schemas: Record<string, Schema> = { User, text };
