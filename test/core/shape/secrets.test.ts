import { inspect } from 'node:util';
import { DefinitionError, encode, Struct, t, toObject, ValidationError } from 'structgate';
import { issuesOf } from '../../support/issues';

class User extends Struct({ id: t.int(), token: t.string().secret() }) {}
const row = { id: 1, token: 'SECRET', hash: 'x' };
const anyRecord = t.record(t.string(), t.unknown());
const collectionOf = (...items) => ({ items, [Symbol.iterator]: () => items.values() });
const same = (value) => value;

describe('below a transform', () => {
  test.each([
    [t.array(User), [row], '[{"id":1,"hash":"x"}]'],
    [t.array(User), { first: new Map([['a', row]]) }, '{"first":{"a":{"id":1,"hash":"x"}}}'],
    [t.array(User), [{ toJSON: () => row }], '[{"id":1,"hash":"x"}]'],
    [t.map(t.int(), User), new Map([[7, User.parse(row)]]), '{"7":{"id":1}}'],
    [
      t.object({ j: t.json(t.object(User.fields)) }),
      { j: row },
      JSON.stringify({ j: '{"id":1,"hash":"x"}' }),
    ],
    [
      t.object({ token: t.int(), user: User }),
      { token: 2, user: row },
      '{"token":2,"user":{"id":1,"hash":"x"}}',
    ],
    [
      t.struct(Struct({ token: t.int(), user: User })),
      { token: 2, user: row },
      '{"token":2,"user":{"id":1,"hash":"x"}}',
    ],
  ])('all but the secrets is written (%#)', (type, value, text) => {
    expect(encode(type.transform(same), value)).toBe(text);
  });

  test('a copy of a DTO has no secret in toJSON, and a mask in a log', () => {
    const dto = Struct({ user: t.struct(User).transform(toObject) }).parse({ user: row });
    expect(dto.toJSON()).toEqual({ user: { id: 1 } });
    expect(inspect(dto)).toBe("Struct { user: { id: 1, token: '[secret]' } }");
    expect(dto.toObject().user.token).toBe('SECRET');
  });

  test('a value that refers to itself is an error, and can be logged', () => {
    const loop = (user) => {
      const copy = toObject(user);
      return Object.assign(copy, { self: copy });
    };
    const dto = Struct({ user: t.struct(User).transform(loop) }).parse({ user: row });
    expect(() => dto.toJSON()).toThrow('refers to itself');
    expect(inspect(dto)).toContain('[Circular]');
  });

  test('a bigint is written as text, whatever type the field had', () => {
    const cents = t
      .object({ cents: t.int() })
      .transform((price) => ({ cents: BigInt(price.cents) }));
    expect(JSON.stringify(Struct({ cents }).parse({ cents: { cents: 5 } }))).toBe(
      '{"cents":{"cents":"5"}}',
    );
  });
});

describe('in a union', () => {
  const fields = { role: t.enum(['a', 'b']), type: t.literal('user'), token: t.string().secret() };
  const Event = t.union([t.object(fields)], { otherwise: t.unknown() });

  test.each([
    [Event, { type: 'user', role: 'c' }],
    [Event, { role: 'a', token: 'SECRET' }],
    [t.union([User, anyRecord]), { token: 'SECRET' }],
    [t.union([User, t.unknown()]), { toJSON: () => ({ token: 'SECRET' }) }],
    [t.union([t.array(User), t.array(anyRecord)]), collectionOf({ token: 'SECRET' })],
    [
      t.union([t.object({ role: fields.role, token: fields.token }), anyRecord]),
      { role: 'c', token: 'SECRET' },
    ],
    [t.union([t.unknown(), t.array(User)]), [{ token: 'SECRET' }]],
    [t.union([t.object({ owner: User }), anyRecord]), { owner: { token: 'SECRET' } }],
  ])('a row that does not fit its member is a mismatch (%#)', (type, value) => {
    expect(() => encode(type, value)).toThrow(ValidationError);
  });

  test.each([
    [Event, { role: 'c', type: 'other', token: 'its own' }],
    [t.union([t.object(fields), anyRecord]), { type: 'other', token: 'its own' }],
    [t.union([t.object({ owner: User }), anyRecord]), { token: 'its own' }],
    [t.union([User, anyRecord]), { name: 'a' }],
  ])('a member that filters nothing takes any other object (%#)', (type, value) => {
    expect(encode(type, value)).toBe(JSON.stringify(value));
    expect(JSON.stringify(t.object({ type }).parse({ type: value }))).toBe(
      JSON.stringify({ type: value }),
    );
  });

  test('a collection of valid rows goes to the member that filters them', () => {
    expect(encode(t.union([t.array(User), t.unknown()]), collectionOf(row))).toBe('[{"id":1}]');
  });

  test.each(['api_token', 'APITOKEN', 'key'])(
    'a secret that was sent as %s is not written either',
    (name) => {
      const Key = t.object({ id: t.int(), apiToken: t.string().secret().alias('key') });
      const dto = Struct({ v: t.union([Key, anyRecord]) }).parse({
        v: { id: 'a', [name]: 'SECRET' },
      });
      expect([JSON.stringify(dto), inspect(dto).includes('SECRET')]).toEqual([
        '{"v":{"id":"a"}}',
        false,
      ]);
    },
  );

  test("input that another member has taken is written without the first one's secret", () => {
    const Holder = Struct({ user: t.union([User, anyRecord]) });
    const dto = Holder.parse({ user: { id: 'a', token: 'SECRET' } });
    expect([JSON.stringify(dto), encode(Holder, dto)]).toEqual(
      Array(2).fill('{"user":{"id":"a"}}'),
    );
  });
});

describe('with inherit', () => {
  class Person extends Struct({ email: t.string().email(), age: t.int().default(1) }) {}
  const child = (fields, input) => Person.extend(fields, { inherit: true }).parse(input);
  const Holder = Struct({ owner: Person });
  const email = 'a@example.com';

  test("new copies only the parent's fields", () => {
    expect(
      new Person(child({ hash: t.string().secret() }, { email, hash: 'x' })).toObject(),
    ).toEqual({ email, age: 1 });
  });

  test("encode writes the parent's fields less the secrets of both, and toJSON the instance's own", () => {
    const owner = child({ email: t.string().secret(), level: t.int() }, { email, level: 2 });
    const dto = Holder.parse({ owner });
    expect(dto.owner).toBe(owner);
    expect(encode(Holder, dto)).toBe('{"owner":{"age":1}}');
    expect(JSON.stringify(dto)).toBe('{"owner":{"age":1,"level":2}}');
  });

  test.each([
    [{ email: t.string() }, { email: 'nope' }, ['owner.email format']],
    [{ email: t.string() }, { email }, []],
    [{ email: t.string().nullable() }, { email: null }, ['owner.email type']],
    [{ age: t.int().optional() }, { email }, ['owner.age required']],
    [{ age: t.int().transform(String) }, { email, age: 2 }, ['owner.age type']],
  ])('an overridden field is checked (%#)', (fields, input, issues) => {
    expect(issuesOf(Holder, { owner: child(fields, input) })).toEqual(issues);
  });

  test("a transform's output is not taken for its input", () => {
    const last = (type) => type.transform((text) => text.slice(-1));
    const Parent = Struct({ tags: last(t.string().min(3)) });
    const instance = Parent.extend({ tags: last(t.string().max(9)) }, { inherit: true }).parse({
      tags: 'a,b',
    });
    expect(Parent.parse(instance)).toBe(instance);
  });
});

describe("a struct's own toJSON", () => {
  class Card extends Struct({
    number: t.string(),
    more: t.object({}, { freeze: false }).optional(),
  }) {
    get last() {
      return this.number.slice(-2);
    }
    toJSON() {
      return { ...super.toJSON(), number: `**${this.last}` };
    }
  }
  const Patch = Struct({ card: Card }).partial({ deep: true });

  test('also writes a deep partial', () => {
    const patch = { card: { number: '1234' } };
    expect([encode(Patch, patch), JSON.stringify(Patch.parse(patch))]).toEqual(
      Array(2).fill('{"card":{"number":"**34"}}'),
    );
    expect(() => JSON.stringify(Patch.parse({ card: {} }))).toThrow(DefinitionError);
  });

  test('a mismatch in a secret that it would get names no key of that', () => {
    class Vault extends Struct({ keys: t.record(t.string(), t.int()).secret() }) {
      toJSON() {
        return { count: Object.keys(this.keys).length };
      }
    }
    expect(() => encode(Vault, { keys: { SECRET: 'a' } })).toThrow(
      'Invalid Vault: keys must be an integer',
    );
  });

  test('gets no key that was added to an unfrozen object', () => {
    const card = Card.parse({ number: '1234', more: {} });
    card.more.hash = 'x';
    expect(encode(Card, card)).toBe('{"number":"**34","more":{}}');
  });
});
