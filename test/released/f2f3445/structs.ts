import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode, DefinitionError, encode, encodeRequest, fail, safeDecode } from 'structgate';
import { Struct, t, toObject, ValidationError } from 'structgate';
import type { CheckMessage, Codes, Complaint, Context, Failure, Info, Verdict } from 'structgate';
import type { CustomSpec, Data, DateOptions, DatetimeOptions, DecodeOptions } from 'structgate';
import type { IssueCode, Messages, ParseResult, Row } from 'structgate';
import { de, es, fr } from 'structgate/locales';

declare module 'structgate' {
  interface Codes {
    reserved: true;
  }
  interface Context {
    user?: string;
  }
}

const codesOf = (result: ParseResult<unknown>) =>
  result.ok ? [] : result.issues.map(({ path, code }) => `${path.join('.')} ${code}`.trim());

export class Address extends Struct({ city: t.string(), zip: t.string().default('0') }) {}
export class User extends Struct(
  {
    fullName: t.string().nfc().normalizeNewlines(),
    password: t.string().secret(),
    bio: t.string().optional(),
    role: t.enum(['admin', 'guest']).default('guest'),
    homes: t.array(Address),
  },
  { rename: 'snake', strict: true, ignore: ['id'] },
) {
  get initial(): string {
    return this.fullName.charAt(0);
  }
}

const sent = { id: 1, full_name: 'e\u0301\r\n', password: 'p', homes: [{ city: 'Bath' }] };

void test('decode keeps every digit, and can refuse a repeated key', () => {
  const Payment = { id: t.bigint(), amount: t.decimal(30, 10) };
  const text = '{"id":7205759403792793601,"amount":12345678901234567.25}';
  const payment: { id: bigint; amount: string } = decode(Payment, Buffer.from(text));
  assert.deepEqual(payment, { id: 7205759403792793601n, amount: '12345678901234567.25' });

  const options: DecodeOptions = { duplicateKeys: 'refuse' };
  const repeated = '{"city":"a","city":"b"}';
  assert.equal(decode(Address, repeated).city, 'b');
  assert.deepEqual(codesOf(safeDecode(Address, repeated, options)), ['city conflict']);
  assert.deepEqual(codesOf(safeDecode(Address, '{')), ['format']);
});

void test('encode writes the declared fields of a row', () => {
  const stored = { fullName: 'Ada', bio: null, homes: [{ city: 'Bath', key: 1 }], hash: 'h' };
  const row: Row<typeof User> = stored;
  assert.equal(
    encode(User, row),
    '{"full_name":"Ada","role":"guest","homes":[{"city":"Bath","zip":"0"}]}',
  );
  const request: Row<typeof User, 'request'> = { fullName: 'Ada', password: 'p', homes: [] };
  assert.equal(encodeRequest(User, request), '{"full_name":"Ada","password":"p","homes":[]}');
  assert.equal(encode(User, User.parse(sent)), JSON.stringify(User.parse(sent)));
  assert.throws(() => encode(Address, {} as Row<typeof Address>), ValidationError);
});

void test('toObject gives a mutable copy of any DTO', () => {
  const user: Data<User> = toObject(User.parse(sent));
  user.homes.push(...toObject(t.array(Address).parse([{ city: 'York' }])));
  assert.deepEqual([user.fullName, user.password, user.homes.length], ['é\n', 'p', 2]);
});

void test('structs inherit, and patch in depth', () => {
  class Admin extends User.extend({ level: t.int() }, { inherit: true }) {}
  const admin = Admin.parse({ ...sent, level: 2 });
  const user: Pick<User, keyof User> = admin;
  assert.deepEqual([user instanceof User, admin.initial, admin.level], [true, 'é', 2]);

  class Shop extends Struct({ name: t.string(), address: Address }) {}
  class Patch extends Shop.partial({ deep: true }).atLeastOne() {}
  const patch = Patch.parse({ address: { city: 'York' } });
  const zip: string | undefined = patch.address?.zip;
  assert.deepEqual([zip, patch.toJSON()], [undefined, { address: { city: 'York' } }]);
  assert.deepEqual(codesOf(Patch.safeParse({})), ['required']);
  assert.throws(() => Struct({ toJSON: t.int() }), DefinitionError);
});

void test('rules count keys', () => {
  const Contact = Struct({ mail: t.string().optional(), phone: t.string().optional() });
  const both = { mail: 'a', phone: 'b' };
  const result = Contact.exactlyOne(['mail', 'phone']).safeParse(both);
  assert.deepEqual(!result.ok && result.issues[0]?.params, { keys: ['mail', 'phone'] });
  const AtMost = Contact.atMostOne(undefined, { at: 'phone', message: 'is one too many' });
  assert.deepEqual(codesOf(AtMost.safeParse(both)), ['phone conflict']);
  const Always = Contact.check(['mail'], ({ mail }) => !!mail, { always: true, code: 'reserved' });
  assert.deepEqual(codesOf(Always.safeParse({})), ['reserved']);
});

void test("rules fail with an app's own codes and paths", () => {
  const code: IssueCode & keyof Codes = 'reserved';
  const message: CheckMessage = { code, message: 'is reserved' };
  const Name = t.string().min(6, message).pattern(/^\d+$/).allErrors();
  assert.deepEqual(codesOf(Name.safeParse('root')), ['reserved', 'pattern']);
  for (const language of [de, es, fr]) {
    const messages: Messages = { ...language, reserved: 'no' };
    const result = Name.safeParse('1', { messages });
    assert.equal(!result.ok && result.issues[0]?.message, 'no');
  }

  const complaint: Complaint = { code, message: 'is mine', params: { by: 'me' }, path: [0] };
  const failure: Failure = fail(complaint, { path: [1] });
  const isShort = (list: readonly string[]): Verdict | Failure => list.length < 2 || failure;
  const Names = t.array(t.string()).check(isShort);
  assert.deepEqual(codesOf(Names.safeParse(['a', 'b'])), ['0 reserved', '1 custom']);
});

void test('a rule knows its place', () => {
  const context: Context = { user: 'ada' };
  const placeOf = (_: string, info: Info) => [info.parent, info.key, info.root, info.context.user];
  const input = { names: ['a'] };
  const Places = t.object({ names: t.array(t.string().transform(placeOf)) });
  assert.deepEqual(Places.parse(input, { context }).names, [[['a'], 0, input, 'ada']]);
});

void test('types take their options', () => {
  const day: DateOptions = { format: 'd.M.yyyy' };
  const time: DatetimeOptions = { requireOffset: true };
  const link: CustomSpec<URL> = { parse: (input) => new URL(String(input)), serialize: String };
  const Form = t.tuple([
    t.date(day),
    t.datetime(time),
    t.custom(link),
    t.string().localTime(),
    t.string().email({ unicode: true }),
  ]);
  const input = ['2.1.2024', '2024-01-02T03:04:00.000Z', 'https://example.com/', '09:30', 'é@a.de'];
  assert.equal(encode(Form, Form.parse(input)), JSON.stringify(input));
});
