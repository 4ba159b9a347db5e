import Ajv2020 from 'ajv/dist/2020';
import { DefinitionError, encode, safeDecode, Struct, t } from 'structgate';
import { de } from 'structgate/locales';
import { issuesOf, listed, TEXT } from '../../support/issues';

const Lookup = Struct({
  id: t.int().nullable().optional(),
  slug: t.string().alias('s').default('home'),
  page: t.int().optional(),
});
const KEYS = ['id', 'slug'];

test.each([
  [{}, 'required', 'required', undefined],
  [{ page: 1, other: 1 }, 'required', 'required', undefined],
  [{ id: null }, undefined, undefined, undefined],
  [{ s: 'home' }, undefined, undefined, undefined],
  [{ id: 1, s: 'a' }, undefined, 'conflict', 'conflict'],
])(
  '%j: null counts as sent and a default does not, for the decoder and Ajv too',
  (input, ...codes) => {
    ['atLeastOne', 'exactlyOne', 'atMostOne'].forEach((method, index) => {
      const Ruled = Lookup[method](KEYS);
      const issues = codes[index] ? [codes[index]] : [];
      expect([issuesOf(Ruled, input), listed(safeDecode(Ruled, JSON.stringify(input)))]).toEqual([
        issues,
        issues,
      ]);
      expect(new Ajv2020({ strictTypes: false }).validate(Ruled.toJSONSchema(), input)).toBe(
        !codes[index],
      );
    });
  },
);

test('the issue has the wire names, in each language, or your own code and message', () => {
  const [issue] = Lookup.exactlyOne(KEYS).safeParse({ id: 1, slug: 'a' }).issues;
  expect(issue).toEqual({
    path: [],
    code: 'conflict',
    message: 'must have only one of: id, s',
    params: { keys: ['id', 's'] },
  });
  expect(Lookup.atLeastOne(KEYS).safeParse({}, { messages: de }).issues[0].message).toBe(
    'muss eines davon enthalten: id, s',
  );
  expect(
    Lookup.atLeastOne(undefined, { code: 'empty', message: 'says nothing', at: 'slug' }).safeParse(
      {},
    ).issues,
  ).toMatchObject([{ path: ['s'], code: 'empty', message: 'says nothing' }]);
});

test('a key with a wrong value was sent, and blank text that stands for nothing was not', () => {
  expect(issuesOf(Lookup.atLeastOne(), { page: 'x' })).toEqual(['page type']);
  expect(issuesOf(Lookup.atLeastOne(), { page: '' }, TEXT)).toEqual(['required']);
  expect(issuesOf(Lookup.atLeastOne(), { s: '' }, TEXT)).toEqual([]);
});

test('a rule on all keys follows a derived struct, and partial() makes no key required for it', () => {
  const Any = Struct({ a: t.int(), b: t.int() }).atLeastOne().partial();
  expect([{}, { b: 1 }].map((input) => issuesOf(Any, input))).toEqual([['required'], []]);
  expect([
    issuesOf(Any.omit('b'), { b: 1 }),
    issuesOf(Any.extend({ c: t.int().optional() }), { c: 1 }),
  ]).toEqual([['required'], []]);
});

test('with() holds it', () => {
  const byId = Lookup.exactlyOne(KEYS).parse({ id: 1 });
  expect(byId.with({ id: 2 }).id).toBe(2);
  expect(() => byId.with({ slug: 'a' })).toThrow('must have only one of');
  expect(() => byId.with({ id: undefined })).toThrow('must have one of');
});

test('always runs a rule also when its fields are absent', () => {
  const ruled = (options) =>
    Lookup.check(['id', 'page'], (values) => Object.keys(values).length > 0, options);
  expect([issuesOf(ruled({}), {}), issuesOf(ruled({ always: true }), {})]).toEqual([
    [],
    ['custom'],
  ]);
});

describe('partial({ deep: true })', () => {
  class Prefs extends Struct(
    { theme: t.string(), digest: t.boolean().default(true) },
    { strict: true },
  ) {}
  class Account extends Struct({
    prefs: t.struct(Prefs).nullable(),
    box: t.object({ inner: t.struct(Prefs).default({ theme: 'light' }) }),
    byDevice: t.record(t.string(), Prefs).max(1),
    list: t.array(Prefs),
    either: t.union([Prefs]),
    checked: t.struct(Prefs).check(({ theme }) => theme.length > 0),
    parent: t.lazy(() => Account).optional(),
  }) {}
  const Patch = Account.partial({ deep: true });

  test.each([
    [{ prefs: { theme: 'dark' } }],
    [{ prefs: null }],
    [{ box: {} }],
    [{ box: { inner: {} } }],
    [{ byDevice: { a: { digest: false } } }],
    [{ parent: { parent: { prefs: {} } } }],
  ])('takes %j as it is, and fills nothing', (input) => {
    expect(Patch.parse(input).toObject()).toEqual(input);
    expect(new Ajv2020().validate(Patch.toJSONSchema(), input)).toBe(true);
  });

  test('keeps the options and the checks, and leaves lists, unions and values with a rule whole', () => {
    const input = {
      prefs: { x: 1 },
      byDevice: { a: {}, b: {} },
      list: [{}],
      either: {},
      checked: {},
    };
    expect(issuesOf(Patch, input)).toEqual([
      'prefs.x unknown_key',
      'byDevice too_big',
      'list.0.theme required',
      'either.theme required',
      'checked.theme required',
    ]);
  });

  test('without it, a nested struct gets its defaults', () => {
    expect(Account.partial().parse({ prefs: { theme: 'dark' } }).prefs.digest).toBe(true);
  });
});

describe('ignore', () => {
  test.each([{ strict: true }, { rest: t.int() }, { strict: true, ignoreCase: true }])(
    'drops its keys with %j',
    (options) => {
      const Put = Struct({ name: t.string() }, { ...options, ignore: ['id'] });
      const input = { id: { any: 1 }, name: 'a' };
      expect([
        Put.parse(input).toObject(),
        safeDecode(Put, JSON.stringify(input)).value.toObject(),
      ]).toEqual([{ name: 'a' }, { name: 'a' }]);
      expect(new Ajv2020().validate(Put.toJSONSchema(), input)).toBe(true);
      expect(issuesOf(Put, { ...input, other: 'x' })).toHaveLength(1);
    },
  );

  test('gives way to a field of a derived struct', () => {
    expect(
      Struct({}, { ignore: ['id'] })
        .extend({ id: t.int() })
        .parse({ id: 1 }).id,
    ).toBe(1);
  });
});

test('extend with inherit keeps methods, private fields and instanceof', () => {
  class Person extends Struct({ name: t.string() }) {
    readonly #greeting = 'Hi';
    greet() {
      return `${this.#greeting} ${this.name}`;
    }
  }
  class Admin extends Person.extend({ level: t.int() }, { inherit: true }) {}
  const admin = Admin.parse({ name: 'a', level: 1 }).with({ level: 2 });
  expect([admin instanceof Person, admin.greet(), admin.toJSON()]).toEqual([
    true,
    'Hi a',
    { name: 'a', level: 2 },
  ]);
  expect(issuesOf(Admin, new Person({ name: 'a' }))).toEqual(['level required']);
  expect(encode(Struct({ by: Person }), Struct({ by: Person }).parse({ by: admin }))).toBe(
    '{"by":{"name":"a"}}',
  );
  expect(() => Person.extend({ greet: t.int() }, { inherit: true })).toThrow(/named like a method/);
});

test.each([
  () => Lookup.atLeastOne('id'),
  () => Lookup.exactlyOne(['nope']),
  () => Lookup.atMostOne([]),
  () => Lookup.atLeastOne(KEYS, { code: 5 }),
  () => Lookup.check(KEYS, () => true, { always: 'yes' }),
  () => Lookup.partial({ depth: 2 }),
  () => Lookup.extend({}, { inherit: 'yes' }),
  () => Struct({ id: t.int() }, { ignore: ['id'] }),
  () => Struct({}, { ignore: 'id' }),
  () => Struct({ mail: t.string().email({ unicode: 'yes' }) }),
])('a wrong argument is a mistake (%#)', (define) => {
  expect(define).toThrow(DefinitionError);
});
