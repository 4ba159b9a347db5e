import { Struct, t } from 'structgate';
import { issuesOf, messagesOf } from '../../support/issues';

describe('aliases', () => {
  const Person = Struct({ fullName: t.string().alias('full_name', 'name') });

  test.each(['full_name', 'name', 'fullName'])('reads %s, and reports under it', (key) => {
    expect(Person.parse({ [key]: 'a' }).fullName).toBe('a');
    expect(issuesOf(Person, { [key]: 1 })).toEqual([`${key} type`]);
  });

  test('reports a missing key and a conflict under the first alias', () => {
    expect(issuesOf(Person, { name: undefined })).toEqual(['full_name required']);
    expect(issuesOf(Person, { fullName: 'a', name: 'a' })).toEqual(['full_name conflict']);
    expect(issuesOf(Person, { fullName: undefined, name: 'a' })).toEqual([]);
  });

  test.each(['"', '\\', '`${a}`', '*/', '\n', '\u2028', '', '0', '"]; throw 1; //'])(
    'keeps the key %j as text',
    (key) => {
      expect(Struct({ a: t.int().alias(key) }).parse({ [key]: 1 }).a).toBe(1);
      expect(t.object({ [key]: t.int() }).parse({ [key]: 1 })).toEqual({ [key]: 1 });
    },
  );
});

test('only own keys count', () => {
  const type = t.object({ a: t.int(), toString: t.int() }, { strict: true });
  expect(issuesOf(type, Object.create({ a: 1, b: 1 }))).toEqual([
    'a required',
    'toString required',
  ]);
  expect(issuesOf(type, Object.assign(Object.create(null), { a: 1, toString: 1 }))).toEqual([]);
});

test('a key named constructor or __proto__ is just an unknown key', () => {
  const input = JSON.parse('{"constructor":1,"__proto__":{"admin":true}}');
  expect(Struct({}).parse(input).admin).toBeUndefined();
  expect(issuesOf(Struct({}), input, { strict: true })).toEqual([
    'constructor unknown_key',
    '__proto__ unknown_key',
  ]);
});

describe('strict', () => {
  const Inner = Struct({});
  const fields = {
    struct: Inner,
    list: t.array(t.union([t.int(), t.object({})])),
    record: t.record(
      t.string(),
      t.lazy(() => Inner),
    ),
    lax: t.object({ inner: Inner }, { strict: false }),
    open: t.object({}, { rest: t.int() }),
  };
  const x = { x: 1 };
  const input = { struct: x, list: [x], record: { k: x }, lax: { ...x, inner: x }, open: x };
  const refused = ['struct.x unknown_key', 'list.0.x unknown_key', 'record.k.x unknown_key'];

  test('reaches every shape that does not decide for itself', () => {
    expect(issuesOf(Struct(fields), input)).toEqual([]);
    expect(issuesOf(Struct(fields, { strict: true }), input)).toEqual(refused);
    expect(issuesOf(Struct(fields), input, { strict: true })).toEqual(refused);
  });

  test("a shape's own setting beats the call's", () => {
    expect(issuesOf(Struct({}, { strict: true }), x, { strict: false })).toEqual(['x unknown_key']);
  });

  test.each([
    ['ful_name', 'full_name'],
    ['FULL-NAME', 'full_name'],
    ['emial', 'email'],
    ['isAdmin', undefined],
    ['ix', undefined],
  ])('for %s, suggests %s', (key, meant) => {
    const type = t.object(
      { fullName: t.string().alias('full_name'), email: t.string(), id: t.int() },
      { strict: true },
    );
    expect(messagesOf(type, { [key]: 1 }).at(-1)).toBe(
      `is not a known field${meant ? `; did you mean ${meant}?` : ''}`,
    );
  });
});

describe('rest', () => {
  class Labels extends Struct({ id: t.int().outputAs('key') }, { rest: t.string() }) {
    get count() {
      return Object.keys(this).length;
    }
  }

  test('keeps, checks and writes other keys', () => {
    expect(Labels.parse({ id: 1, a: 'x' }).toJSON()).toEqual({ key: 1, a: 'x' });
    expect(issuesOf(Labels, { id: 1, a: 1 })).toEqual(['a type']);
  });

  test.each(['count', 'toJSON', 'with', 'constructor', 'hasOwnProperty', '__proto__', 'key'])(
    'refuses %s',
    (key) => {
      expect(issuesOf(Labels, JSON.parse(`{"id":1,"${key}":"x"}`))).toEqual([`${key} unknown_key`]);
    },
  );
});

describe('rename', () => {
  test.each([
    ['snake', 'userIDNumber', 'user_id_number'],
    ['snake', 'addressLine2', 'address_line2'],
    ['snake', 'imageURLs', 'image_urls'],
    ['kebab', 'zipCode', 'zip-code'],
    ['camel', 'zip_code', 'zipCode'],
    ['camel', '_id', '_id'],
    ['pascal', 'zipCode', 'ZipCode'],
  ])('%s spells %s as %s', (rename, key, wire) => {
    expect(issuesOf(Struct({ [key]: t.int() }, { rename }), {})).toEqual([`${wire} required`]);
  });

  test('reaches nested objects, but not nested structs or aliases', () => {
    const Outer = Struct(
      {
        anObject: t.object({ aB: t.int() }),
        aStruct: Struct({ aB: t.int() }),
        ownName: t.int().alias('OWN'),
      },
      { rename: 'snake' },
    );
    expect(issuesOf(Outer, { an_object: {}, a_struct: {} })).toEqual([
      'an_object.a_b required',
      'a_struct.aB required',
      'OWN required',
    ]);
  });
});

test('ignoreCase matches any case, and sees two cases as a conflict', () => {
  const User = Struct(
    { userName: t.string(), home: t.object({ zip: t.int() }).optional() },
    { ignoreCase: true },
  );
  expect({ ...User.parse({ USERNAME: 'a', home: { Zip: 1 } }) }).toEqual({
    userName: 'a',
    home: { zip: 1 },
  });
  expect(issuesOf(User, { userName: 'a', username: 'b' })).toEqual(['userName conflict']);
});

test('an alias that is no string is a mistake', () => {
  expect(() => Struct({ name: t.string().alias(5) })).toThrow('alias on name that is no string');
});
