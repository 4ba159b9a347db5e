import { inspect } from 'node:util';
import { DefinitionError, Struct, t, ValidationError } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

class Address extends Struct({ city: t.string().transform((city) => `${city}!`) }) {}

class User extends Struct({
  fullName: t.string().alias('full_name'),
  password: t.string().secret(),
  nick: t.string().optional(),
  tags: t.array(t.string()).default([]),
  address: t.struct(Address).optional(),
}) {
  get initial() {
    return this.fullName.charAt(0);
  }
}

const input = { full_name: 'Ada', password: 'hunter2' };

describe.each([
  ['parse', (data) => User.parse(data)],
  ['new', (data) => new User(data)],
  ['fromJson', (data) => User.fromJson(`\ufeff${JSON.stringify(data)}`)],
])('%s', (_, make) => {
  test('gives a frozen instance of the class, with absent keys absent', () => {
    const user = make({ ...input, other: 1 });
    expect(user).toBeInstanceOf(User);
    expect(user.initial).toBe('A');
    expect(Object.entries(user)).toEqual([
      ['fullName', 'Ada'],
      ['password', 'hunter2'],
      ['tags', []],
    ]);
    expect([user, user.tags].map(Object.isFrozen)).toEqual([true, true]);
  });

  test('throws a ValidationError that names the struct', () => {
    expect(() => make({})).toThrow(ValidationError);
    expect(() => make({})).toThrow('Invalid User: full_name is required; password is required');
  });
});

test('broken JSON is a ValidationError', () => {
  expect(() => User.fromJson('{hunter2')).toThrow('Invalid User: must be valid JSON');
});

test.each([null, [], 'a', 1, new Date(), new Map()])('refuses %p as a whole', (value) => {
  expect(issuesOf(Struct({}), value)).toEqual(['type']);
});

test('an instance is taken as it is, and is not transformed again', () => {
  const address = Address.parse({ city: 'Oslo' });
  expect(User.parse({ ...input, address }).address).toBe(address);
});

test('a subclass of a subclass gives its own instances', () => {
  class Admin extends User {}
  User.parse(input);
  expect(Admin.parse(input)).toBeInstanceOf(Admin);
  expect(User.parse(input)).not.toBeInstanceOf(Admin);
});

test('private fields and constructors see the fields', () => {
  class Shout extends Struct({ word: t.string() }) {
    #loud = this.word.toUpperCase();
    get loud() {
      return this.#loud;
    }
  }
  const made = [
    Shout.parse({ word: 'a' }),
    new Shout({ word: 'a' }),
    new Shout({ word: 'b' }).with({ word: 'a' }),
  ];
  expect(made.map((shout) => shout.loud)).toEqual(['A', 'A', 'A']);
});

test('freeze: false reaches nested values that do not decide for themselves', () => {
  const Loose = Struct(
    { list: t.array(Struct({})), fixed: t.object({}, { freeze: true }) },
    { freeze: false },
  );
  const loose = Loose.parse({ list: [{}], fixed: {} });
  expect([loose, loose.list, loose.list[0], loose.fixed].map(Object.isFrozen)).toEqual([
    false,
    false,
    false,
    true,
  ]);
  expect(Object.isFrozen(new Loose({ list: [], fixed: {} }))).toBe(false);
});

describe('blank text', () => {
  test.each([
    [t.string(), { a: '' }],
    [t.string().trim().max(3).nullable(), { a: '' }],
    [t.string().email().optional(), {}],
    [t.string().min(1).nullable(), { a: null }],
    [t.int().default(5), { a: 5 }],
    [t.int().nullable().default(5), { a: null }],
    [t.array(t.string()).optional(), {}],
    [t.union([t.int(), t.string()]), { a: '' }],
  ])('reads as its type says (%#)', (a, expected) => {
    expect(t.object({ a }).parse({ a: '' }, TEXT)).toStrictEqual(expected);
  });

  test('is missing for a required number', () => {
    expect(issuesOf(t.object({ a: t.int() }), { a: '' }, TEXT)).toEqual(['a required']);
  });
});

describe('toJSON', () => {
  test('uses wire names and wire forms, and leaves secrets out', () => {
    const Report = Struct(
      {
        reportId: t.bigint(),
        byDay: t.map(t.date(), t.set(t.object({ hitCount: t.int() }))),
        total: t
          .int()
          .outputAs('sum')
          .serialize((total) => `${total} hits`),
        keys: t.array(t.string().secret()),
        later: t.string().transform((text) => ({ at: new Date(text), n: 1n })),
      },
      { rename: 'snake' },
    );
    const wire = { report_id: '5', by_day: { '2025-01-01': [{ hit_count: 1 }] } };
    expect(Report.parse({ ...wire, total: 1, keys: ['k'], later: '2025' }).toJSON()).toEqual({
      ...wire,
      sum: '1 hits',
      later: { at: '2025-01-01T00:00:00.000Z', n: '1' },
    });
  });

  test("uses a nested struct's own toJSON", () => {
    class Money extends Struct({ cents: t.int() }) {
      toJSON() {
        return { euros: this.cents / 100 };
      }
    }
    expect(
      Struct({ price: Money })
        .parse({ price: { cents: 50 } })
        .toJSON(),
    ).toEqual({ price: { euros: 0.5 } });
  });
});

test.each([
  ['a struct', () => User.parse(input)],
  ['a nested struct', () => t.array(User).parse([input])],
  ['a plain object', () => t.object({ password: t.string().secret() }).parse(input)],
  ['a kept key', () => Struct({}, { rest: t.string().secret() }).parse(input)],
  [
    'a transformed copy',
    () =>
      Struct({ a: t.object({ password: t.string().secret() }).transform((a) => ({ ...a })) })
        .parse({ a: input })
        .toJSON(),
  ],
])('a secret in %s reaches neither a log nor an answer', (_, make) => {
  expect(inspect(make()) + JSON.stringify(make())).not.toContain('hunter2');
});

test('inspect shows the name and the other fields', () => {
  expect(inspect(User.parse(input))).toBe(
    "User { fullName: 'Ada', password: '[secret]', tags: [] }",
  );
});

describe('toObject', () => {
  const Event = Struct({
    startsAt: t.datetime(),
    owner: User,
    byName: t.record(t.string(), t.object({ someKey: t.int() })),
  });
  const event = Event.parse({
    startsAt: new Date(0),
    owner: input,
    byName: { keptAsIs: { someKey: 1 } },
  });

  test('is a deep, plain, mutable copy with secrets', () => {
    const copy = event.toObject();
    expect(copy.owner).toStrictEqual({ fullName: 'Ada', password: 'hunter2', tags: [] });
    expect(copy.startsAt).toEqual(event.startsAt);
    expect(copy.startsAt).not.toBe(event.startsAt);
    expect(Object.isFrozen(copy.owner.tags)).toBe(false);
  });

  test("renames fields, but not a record's keys", () => {
    expect(event.toObject({ rename: 'kebab' })).toMatchObject({
      owner: { 'full-name': 'Ada' },
      'by-name': { keptAsIs: { 'some-key': 1 } },
    });
  });
});

test('equals compares class and values, secrets too', () => {
  const user = User.parse(input);
  expect(user.equals(User.parse(input))).toBe(true);
  const others = [
    user.with({ password: 'x' }),
    user.with({ nick: '' }),
    user.toObject(),
    User.extend({}).parse(input),
    null,
  ];
  expect(others.some((other) => user.equals(other))).toBe(false);
});

describe('with', () => {
  const count = jest.fn((n) => n + 1);
  const Range = Struct({
    from: t.int().transform(count),
    to: t.int().alias('end'),
    note: t.string().optional(),
  }).check(['from', 'to'], ({ from, to }) => from <= to, { at: 'to' });
  const range = Range.parse({ from: 0, to: 5, note: 'a' });

  test('checks only what changes', () => {
    count.mockClear();
    expect({ ...range.with({ to: 9, note: undefined }) }).toStrictEqual({ from: 1, to: 9 });
    expect(count).not.toHaveBeenCalled();
    expect(range.to).toBe(5);
  });

  test.each([
    [{ to: 0 }, 'to is not valid'],
    [{ to: undefined }, 'to is required'],
    [{ end: 9 }, 'end is not a known field'],
  ])('refuses %j', (changes, message) => {
    expect(() => range.with(changes)).toThrow(message);
  });

  test('keeps and checks the rest', () => {
    const open = Struct({}, { rest: t.int() }).parse({ a: 1, b: 2 });
    expect({ ...open.with({ b: undefined, c: 3 }) }).toEqual({ a: 1, c: 3 });
    expect(() => open.with({ c: 'x' })).toThrow(ValidationError);
  });

  test('has an async twin', async () => {
    const named = await Struct({
      name: t.string().checkAsync((name) => name !== 'root'),
    }).parseAsync({ name: 'a' });
    expect(() => named.with({ name: 'b' })).toThrow(DefinitionError);
    expect((await named.withAsync({ name: 'b' })).name).toBe('b');
    await expect(named.withAsync({ name: 'root' })).rejects.toThrow(ValidationError);
  });
});

test('a hole in a list is not equal to an item', () => {
  const List = Struct({ items: t.array(t.int()) }, { freeze: false });
  const [holed, whole] = [new List({ items: [1, 2] }), new List({ items: [1, 2] })];
  Reflect.deleteProperty(holed.items, 0);
  expect([holed.equals(whole), whole.equals(holed)]).toEqual([false, false]);
});

test('the constructor and `with` take null for their options, as `parse` does', async () => {
  const Point = Struct({ x: t.int() });
  const point = new Point({ x: 1 }, null);
  expect(point.with({ x: 2 }, null)).toEqual(Point.parse({ x: 2 }, null));
  expect((await point.withAsync({ x: 3 }, null)).x).toBe(3);
});
