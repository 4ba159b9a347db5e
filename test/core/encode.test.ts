import {
  DefinitionError,
  encode,
  encodeRequest,
  Struct,
  t,
  toObject,
  ValidationError,
} from 'structgate';

class User extends Struct(
  {
    id: t.bigint(),
    fullName: t.string().min(5),
    joined: t.date(),
    nick: t.string().optional(),
    role: t.enum(['member', 'admin']).default('member'),
    pin: t.string().secret(),
  },
  { rename: 'snake' },
) {}

const row = { id: 5n, fullName: 'Ada', joined: new Date(0), nick: null, hash: 'x' };
const ADA = '{"id":"5","full_name":"Ada","joined":"1970-01-01","role":"member"}';

function misfits(schema, value) {
  try {
    return encode(schema, value);
  } catch (error) {
    expect(error).toBeInstanceOf(ValidationError);
    return error.issues.map(({ path, code }) => `${path.join('.')} ${code}`);
  }
}

describe('encode', () => {
  test('writes the declared fields of a row, fills defaults, drops null, and runs no check', () => {
    expect(encode(User, row)).toBe(ADA);
    expect(encode(User, { ...row, pin: '4711' })).toBe(ADA);
  });

  test('reads getters, and no member of Object.prototype', () => {
    class Entity {
      readonly #tags = [{ name: 'a', internal: 1 }];
      get tags() {
        return this.#tags;
      }
    }
    const tags = t.array(t.object({ name: t.string() }));
    expect(encode({ tags }, new Entity())).toBe('{"tags":[{"name":"a"}]}');
    expect(encode({ tags, constructor: t.string().optional() }, new Entity())).toBe(
      '{"tags":[{"name":"a"}]}',
    );
  });

  test.each([
    [t.array(User), [row], `[${ADA}]`],
    [t.tuple([User, t.int().optional()]), [row], `[${ADA}]`],
    [t.set(User), new Set([row]), `[${ADA}]`],
    [t.record(t.string(), User), { a: row }, `{"a":${ADA}}`],
    [t.map(t.date(), User), new Map([[new Date(0), row]]), `{"1970-01-01":${ADA}}`],
    [t.union([t.int(), t.record(t.string(), t.unknown()), User]), row, ADA],
    [t.lazy(() => User), row, ADA],
    [t.json(User), row, JSON.stringify(ADA)],
    [
      t.struct(User).serialize((user) => Object.keys(user)),
      row,
      '["id","fullName","joined","role"]',
    ],
    [t.struct(User).nullable(), null, 'null'],
    [t.array(t.int().optional()), [1, undefined, null], '[1,null,null]'],
    [
      { b: t.int(), 2: t.int(), c: t.int().outputAs('1') },
      { b: 1, 2: 2, c: 3 },
      '{"1":3,"2":2,"b":1}',
    ],
    [
      { any: t.unknown().optional(), 'é"\n': t.enum({ Low: 1 }).byName() },
      { any: null, 'é"\n': 1 },
      '{"any":null,"é\\"\\n":"Low"}',
    ],
    [
      { photo: t.file() },
      { photo: { name: 'a', type: 'b', size: 1, path: '/x' } },
      '{"photo":{"name":"a","type":"b","size":1}}',
    ],
    [
      {
        sort: t
          .string()
          .default('a,b')
          .check(() => false)
          .transform((text) => text.split(',')),
      },
      {},
      '{"sort":["a","b"]}',
    ],
  ])('cuts down at every depth (%#)', (schema, value, text) => {
    expect(encode(schema, value)).toBe(text);
  });

  test.each([
    [
      User,
      { ...row, id: 5.5, joined: '1970-1-1', role: 'root' },
      ['id type', 'joined format', 'role enum'],
    ],
    [User, { ...row, fullName: undefined, role: null }, ['fullName required', 'role enum']],
    [User, Promise.resolve(row), [' type']],
    [User, undefined, [' required']],
    [t.array(User), [row, null], ['1 type']],
    [{ n: t.number(), at: t.datetime() }, { n: NaN, at: new Date(NaN) }, ['n type', 'at type']],
    [t.tuple([t.int()]), [1, 2], [' too_big']],
    [t.record(t.enum(['a']), t.int()), { b: 1 }, ['b enum']],
    [
      t.record(t.string(), t.string()),
      User.parse({ ...row, fullName: 'Ada L.', nick: 'a', pin: '1' }),
      [' type'],
    ],
    [
      t.union(
        [{ kind: t.literal('a'), n: t.int() }, { kind: t.literal('b') }].map((fields) =>
          t.object(fields),
        ),
      ),
      { kind: 'a' },
      ['n required'],
    ],
    [
      t.union([User, t.string().transform((text) => ({ text }))]),
      { hash: 'x' },
      ['id required', 'fullName required', 'joined required'],
    ],
    [t.instanceOf(URL), 'x', [' type']],
  ])('refuses a misfit (%#)', (schema, value, issues) => {
    expect(misfits(schema, value)).toEqual(issues);
  });

  test('refuses an entity that refers to itself', () => {
    const Node = Struct({ kids: t.array(t.lazy(() => Node)) });
    const node = { kids: [] };
    node.kids.push(node, node);
    expect(misfits(Node, node)[0]).toMatch(/too_deep$/);
  });

  test('cuts an instance of a wider struct down', () => {
    const Wide = Struct({ name: t.string(), hash: t.string() });
    expect(encode(Wide.pick('name'), new Wide({ name: 'a', hash: 'b' }))).toBe('{"name":"a"}');
  });

  test('writes the keys of rest only from a DTO of that very shape', () => {
    for (const make of [Struct, t.object]) {
      const [Open, Other] = [1, 2].map(() => make({ a: t.int() }, { rest: t.int() }));
      const data = { a: 1, b: 2 };
      expect(
        [Open.parse(data), Other.parse(data), data].map((value) => encode(Open, value)),
      ).toEqual(['{"a":1,"b":2}', '{"a":1}', '{"a":1}']);
    }
  });

  test("a class's own toJSON has the last word, on an instance of the cut-down fields", () => {
    class Card extends Struct({ owner: User, number: t.string().secret() }) {
      #views = 0;
      toJSON() {
        return { keys: Object.keys(this.owner), last: this.number.slice(-2), views: ++this.#views };
      }
    }
    expect(encode({ card: Card }, { card: { owner: row, number: '1234', cvc: '1' } })).toBe(
      '{"card":{"keys":["id","fullName","joined","role"],"last":"34","views":1}}',
    );
    const card = new Card({
      owner: { ...row, fullName: 'Ada L.', nick: undefined, pin: '1' },
      number: '12',
    });
    JSON.stringify(card);
    expect(JSON.parse(encode(Card, card)).views).toBe(2);
  });

  test('a getter may encode something else meanwhile, and a text may be long', () => {
    const long = Array.from({ length: 5000 }, (_, n) => `é${n}`);
    const value = {
      long,
      get inner() {
        return encode(User, row);
      },
    };
    expect(encode({ long: t.array(t.string()), inner: t.string() }, value)).toBe(
      JSON.stringify({ long, inner: ADA }),
    );
  });

  test.each([[t.string().secret()], [t.array(t.string().secret())], [{ a: 'string' }], ['User']])(
    'a schema that cannot be written is a mistake (%#)',
    (schema) => {
      expect(() => encode(schema, [])).toThrow(DefinitionError);
    },
  );
});

describe('encodeRequest', () => {
  class Login extends Struct({
    userName: t
      .string()
      .alias('user')
      .outputAs('name')
      .serialize(() => 'hidden'),
    password: t.string().secret(),
    stay: t.boolean().default(() => true),
  }) {
    toJSON() {
      return { own: true };
    }
  }

  test('writes input names and secrets at every depth, and leaves defaults to the server', () => {
    const login = { userName: 'a', password: 'b', other: 1 };
    expect(encodeRequest({ all: t.array(Login) }, { all: [login, new Login(login)] })).toBe(
      '{"all":[{"user":"a","password":"b"},{"user":"a","password":"b","stay":true}]}',
    );
  });

  test('needs the secrets, and cannot send a file', () => {
    expect(() => encodeRequest(Login, { userName: 'a' })).toThrow('password is required');
    expect(() => encodeRequest({ photo: t.file() }, { photo: {} })).toThrow(/FormData/);
  });
});

test('toObject copies any DTO, under property names and with the secrets', () => {
  const Home = Struct({ zipCode: t.string().alias('zip'), key: t.string().secret() });
  const dto = t
    .object({ homes: t.array(Home), days: t.set(t.date()), pin: t.int().secret() })
    .parse({ homes: [{ zip: '1', key: 'k' }], days: ['1970-01-01'], pin: 1 });
  const copy = toObject(dto);
  expect(copy).toStrictEqual({
    homes: [{ zipCode: '1', key: 'k' }],
    days: new Set([new Date(0)]),
    pin: 1,
  });
  expect([copy, copy.homes, copy.homes[0], copy.days].some(Object.isFrozen)).toBe(false);
  expect([toObject(dto.homes), toObject(dto.homes[0]), toObject(5)]).toEqual([
    copy.homes,
    copy.homes[0],
    5,
  ]);
});

test('keys that were added to an unfrozen DTO still count in toJSON, with and equals', () => {
  const Loose = Struct({ a: t.int() }, { freeze: false });
  const [dto, other] = [Object.assign(new Loose({ a: 1 }), { b: 2 }), new Loose({ a: 1 })];
  expect([
    dto.toJSON(),
    dto.with({ a: 3 }).toObject(),
    dto.equals(other),
    other.equals(dto),
  ]).toEqual([{ a: 1, b: 2 }, { a: 3, b: 2 }, false, false]);
  expect(encode(Loose, dto)).toBe('{"a":1}');
});

describe('null in an optional field that the user writes', () => {
  const link = t.custom({ parse: (text) => new URL(text), serialize: (url) => url.href });

  test.each([
    [link, '{}'],
    [t.lazy(() => link), '{}'],
    [t.union([t.int(), link]), '{}'],
    [
      t
        .string()
        .transform(String)
        .serialize((text) => text.length),
      '{}',
    ],
    [t.custom({ parse: String, serialize: (text) => text || 'none' }), '{"site":"none"}'],
    [t.custom({ parse: String }), '{"site":null}'],
  ])('is left out where serialize cannot take it (%#)', (type, text) => {
    expect(encode({ site: type.optional() }, { site: null })).toBe(text);
  });

  test('and is a mismatch in a required one', () => {
    expect(misfits({ site: link }, { site: null })).toEqual(['site required']);
  });
});

test.each([
  [t.json(t.array(t.int()).max(2)), [1, 2, 3], '"[1,2,3]"'],
  [t.union([t.int(), t.date().min('2020-01-01')]), new Date(0), '"1970-01-01"'],
  [t.union([t.int(), t.array(t.date()).max(0)]), [new Date(0)], '["1970-01-01"]'],
])('a value that would fail a check keeps its wire form (%#)', (type, value, text) => {
  const dto = Object.assign(Struct({ a: type.optional() }, { freeze: false }).parse({}), {
    a: value,
  });
  expect([encode(type, value), JSON.stringify(dto)]).toEqual([text, `{"a":${text}}`]);
});

describe('encodeRequest, for a field with a transform', () => {
  const words = t.string().transform((text) => text.split(','));
  const ruled = t.object({ words, n: t.int().check(() => false) }).transform((value) => value);

  test.each([
    [t.string().transform((text) => text.trim()), 'a', '"a"'],
    [t.bigint().transform(Number), 5, '5'],
    [t.date().transform((date) => date), new Date(0), '"1970-01-01"'],
    [words, 'a,b', '"a,b"'],
    [t.union([t.int().nullable(), words]).optional(), null, 'null'],
    [ruled, { words: 'a', n: 1 }, '{"words":"a","n":1}'],
  ])('writes what the server takes (%#)', (type, field, text) => {
    expect(encodeRequest({ field: type }, { field })).toBe(`{"field":${text}}`);
  });

  test.each([
    [words, ['a', 'b']],
    [words, undefined],
    [t.record(t.string().max(2).transform(String), t.int()), { long: 1 }],
    [t.object({ words }, { strict: true }).transform(Object), { words: 'a', b: 1 }],
    [t.json(t.object({ words })).transform(String), 'a'],
    [
      t
        .string()
        .max(2)
        .transform((text) => text.repeat(2)),
      'abab',
    ],
    [ruled, { words: ['a'], n: 1 }],
    [ruled, { words: 'a' }],
    [t.object({ words }, { rest: t.int() }).transform(Object), { words: 'a', b: 'x' }],
    [t.object({ words: words.optional() }).atLeastOne().transform(Object), {}],
    [t.tuple([words]).transform(Object), ['a', 'b']],
    [t.string().min(3).trim(), 'a'],
  ])('names the field where the server would reject it (%#)', (type, field) => {
    expect(() => encodeRequest({ field: type }, { field })).toThrow(/^Invalid value: field\b/);
  });
});

test("encodeRequest checks a body with none of the user's code", () => {
  const own = jest.fn(() => false);
  class Inner extends Struct({ n: t.int().check(own), at: t.int().default(own) }).check(
    ['n'],
    own,
  ) {
    #calls = own();
    get calls() {
      return this.#calls;
    }
  }
  const Body = t.object({
    all: t.set(Inner).unique(own),
    custom: t.custom({ parse: own }),
    late: t.union([t.int().checkAsync(own), t.number()]),
  });
  const body = { all: [{ n: 1 }, { n: 2 }], custom: 1, late: 1 };
  // The first use makes one instance, to look at the class.
  encodeRequest(Body, body);
  own.mockClear();
  expect([encodeRequest(Body, body), own.mock.calls]).toEqual([JSON.stringify(body), []]);
});

test('the items of a set that are written alike are written once', () => {
  const Keys = Struct({ all: t.set(t.object({ id: t.int(), key: t.string().secret() })) });
  const input = { all: [1, 2, 1].map((id, n) => ({ id, key: `k${n}`, more: n })) };
  const dto = Keys.parse(input);
  expect([encode(Keys, input), encode(Keys, dto), JSON.stringify(dto)]).toEqual(
    Array(3).fill('{"all":[{"id":1},{"id":2}]}'),
  );
  expect([dto.all.size, JSON.parse(encodeRequest(Keys, dto)).all.length]).toEqual([3, 3]);
});
