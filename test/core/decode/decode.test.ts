import { decode, DefinitionError, safeDecode, Struct, t, ValidationError } from 'structgate';
import { listed } from '../../support/issues';

const issuesOf = (...args) => listed(safeDecode(...args));

class Item extends Struct({ sku: t.string().alias('code'), count: t.int().min(1).default(1) }) {}

test.each([
  ['a string', '{"code":"é"}'],
  ['a Buffer', Buffer.from('{"code":"é"}')],
  ['a part of some bytes', new TextEncoder().encode('[{"code":"é"}]').subarray(1, -1)],
  ['an ArrayBuffer', new TextEncoder().encode('{"code":"é"}').buffer],
  ['bytes with a byte-order mark', Buffer.from('\ufeff{"code":"é"}')],
  ['escapes, space and other keys', ' {"x":[{"y":"🙂"}] , "\\u0063ode" : "\\u00e9"}\n'],
])('decodes %s to a frozen instance', (_, input) => {
  const item = decode(Item, input);
  expect([item, Object.isFrozen(item)]).toStrictEqual([new Item({ sku: 'é' }), true]);
});

test('answers as parse does, with its options', () => {
  expect(() => decode(Item, '{"count":0}')).toThrow(ValidationError);
  expect(issuesOf(Item, '{"count":0,"x":1}', { strict: true })).toEqual([
    'code required',
    'count too_small',
    'x unknown_key',
  ]);
  expect(decode({ n: t.int() }, '{"n":"5"}', { coerce: true })).toEqual({ n: 5 });
  expect(issuesOf(Item, { code: 'a' })).toEqual(['type']);
  expect(() =>
    decode(
      t.int().checkAsync(() => true),
      '1',
    ),
  ).toThrow(DefinitionError);
  expect(() => decode(Item, '{}', { duplicateKeys: 'first' })).toThrow(DefinitionError);
});

test.each([
  '',
  '{"code":"a"} x',
  '{"code":"a","x":[1,]}',
  '{"code":"a","x":"\\x"}',
  '{"code":"a","x":01}',
  '{"code":"a"}\0',
  Buffer.from('{"code":"a","x":"\xe9"}', 'latin1'),
])('%j is a format issue, also where the fault is in what is skipped', (input) => {
  expect(issuesOf(Item, input)).toEqual(['format']);
});

test('half a surrogate pair, and U+FFFD itself, stay as they were sent', () => {
  expect(decode(t.array(t.string()), '["\ud800","a"]')).toEqual(['\ud800', 'a']);
  expect(decode(t.array(t.string()), Buffer.from('["\ufffd","a"]'))).toEqual(['\ufffd', 'a']);
});

describe.each([
  ['alone', (type, text) => safeDecode(type, text)],
  ['in a struct', (type, text) => pick(safeDecode(Struct({ n: type }), `{"n":${text}}`))],
  [
    'beside a rule',
    (type, text) => pick(safeDecode(Struct({ n: type.check(() => true) }), `{"n": ${text}}`)),
  ],
  [
    'in a union',
    (type, text) =>
      pick(safeDecode({ n: t.union([t.boolean(), type]) }, `{"n":${text},"n":${text}}`)),
  ],
])('a long number %s', (_, read) => {
  const [big, money] = [t.bigint(), t.decimal(30, 10)];

  test.each([
    [big, '7205759403792793601', 7205759403792793601n],
    [big, '-9007199254740992', -9007199254740992n],
    [big, '1.2345678901234567891E+19', 12345678901234567891n],
    [big, '5.00000000000000000000', 5n],
    [big, '1.00000000000000000001', ['type']],
    [big, '9'.repeat(1001), ['too_big']],
    [big, '1e999999999', ['too_big']],
    [money, '12345678901234567.25', '12345678901234567.25'],
    [money, '19.90', '19.9'],
    [money, '19.9000000000000000000', '19.9'],
    [money, '-0.00000000000000000', '0'],
    [money, '-25e-7', '-0.0000025'],
    [money, '1.00000000000000000001', ['too_big']],
    [money, '1e-400', ['too_big']],
    [money, '19.989999999999998', '19.99'],
    [money, '-1.9989999999999998e1', '-19.99'],
    [money, '0.070000000000000007', '0.07'],
    [money, '0.30000000000000004', ['too_big']],
    [money, '19.9899999999999984', ['too_big']],
    [money, '"19.989999999999998"', ['too_big']],
    [t.decimal(30, 15), '19.989999999999998', '19.989999999999998'],
    [t.number(), '1.00000000000000000001', 1],
    [t.int(), '9007199254740993', ['type']],
  ])('(%#)', (type, text, expected) => {
    const result = read(type, text);
    expect(result.ok ? result.value : result.issues.map(({ code }) => code)).toEqual(expected);
  });
});

function pick(result) {
  return result.ok ? { ok: true, value: result.value.n } : result;
}

// JSON.parse itself fails this on some versions of Node 24 and 26.
test.each([
  [String.raw`"\\"`, String.raw`"\u0062"`, 'b'],
  [String.raw`"\\"`, String.raw`"\""`, '"'],
  [String.raw`"caf\\"`, String.raw`"caf\u00e9" `, 'café'],
  [String.raw`"\\u0"`, String.raw`"\u0061:b"`, 'a:b'],
])('the key %s in one text does not change the key %s in the next', (earlier, later, key) => {
  const [first, second] = [earlier, later].map((name) => `{"id":1,${name}:2}`);
  const roots = [];
  const Watched = t.object({ id: t.int().check((_, { root }) => roots.push(root) > 0) });
  const kept = JSON.parse(first); // V8 remembers its keys while it lives
  const expected = { id: 1, [key]: 2 };

  expect(decode(t.unknown(), second)).toEqual(expected);
  expect(t.json(t.unknown()).parse(second)).toEqual(expected);
  decode(Watched, second);
  expect(roots).toEqual([expected]);
  expect(decode(t.unknown(), first)).toEqual(kept);
});

test('all but a bigint and a decimal get what JSON.parse gives, as fromJson has it too', () => {
  const roots = [];
  const Mixed = Struct({
    id: t.bigint().check((_, { root }) => roots.push(root) > 0),
    any: t.unknown(),
    own: t.custom({ parse: (input) => input }),
    raw: t.instanceOf(Object),
    tag: t.union([t.object({ is: t.literal(1) }), t.object({ is: t.literal(2) })]),
  });
  const long = '1.00000000000000000001';
  const text = `{"id":9007199254740993,"any":[${long}],"own":${long},"raw":{"a":[${long}]},"tag":{"is":${long}},"more":1}`;
  for (const dto of [decode(Mixed, text), Mixed.fromJson(text)]) {
    expect(dto.toObject()).toEqual({
      id: 9007199254740993n,
      any: [1],
      own: 1,
      raw: { a: [1] },
      tag: { is: 1 },
    });
  }
  expect(roots).toEqual([JSON.parse(text), JSON.parse(text)]);
});

test('a copy of info has the whole input', () => {
  const type = { a: t.unknown().transform((_, info) => ({ ...info }).root) };
  expect(decode(type, '{"a":1,"skipped":2}').a).toEqual({ a: 1, skipped: 2 });
});

describe('a repeated key', () => {
  const Rows = t.object({ rows: t.array(Item), byName: t.record(t.string(), t.int()).optional() });

  test('counts last by default, even where the first would not fit', () => {
    expect(decode(Item, '{"code":5,"code":"a"}').sku).toBe('a');
  });

  test.each([
    ['{"rows":[{"code":"a"},{"code":"a","\\u0063ode":"b","code":"c"}]}', ['rows.1.code conflict']],
    ['{"rows":[],"x":[0,{"y":1,"y":1}],"x":1}', ['x.1.y conflict', 'x conflict']],
    ['{"rows":[],"byName":{"a":1,"a":1}}', ['byName.a conflict']],
    ['{"rows":[{"code":"a"},{"code":"a"}],"x":{"rows":1}}', []],
    ['{"rows":[],"rows":[', ['format']],
  ])('is refused on request: %s', (text, issues) => {
    expect(issuesOf(Rows, text, { duplicateKeys: 'refuse' })).toEqual(issues);
  });

  test('is reported within maxErrors and maxDepth', () => {
    const text = `${'['.repeat(1000)}${Array(9).fill('{"a":1,"a":1}').join()}${']'.repeat(1000)}`;
    const result = safeDecode(t.unknown(), text, {
      duplicateKeys: 'refuse',
      maxErrors: 2,
      maxDepth: 3,
    });
    expect([listed(result), result.truncated]).toEqual([
      ['0.0.0 conflict', '0.0.0 conflict'],
      true,
    ]);
  });
});

test("none of the user's code runs for a broken body, and none twice", () => {
  const calls = [];
  const note =
    (name, result = true) =>
    () => (calls.push(name), result);
  class Built extends Struct({ a: t.int() }) {
    constructor(...args) {
      super(...args);
      calls.push('constructor');
    }
  }
  const cases = [
    [t.int().check(note('rule')), '1', 'rule'],
    [t.int().transform(note('transform')), '1', 'transform'],
    [t.object({ a: t.boolean().default(note('default')) }), '{}', 'default'],
    [t.custom({ parse: note('parse') }), '1', 'parse'],
    [t.set(t.int()).unique(note('by')), '[1]', 'by'],
    [Struct({ a: t.int() }).check(['a'], note('across')), '{"a":1}', 'across'],
    [Built, '{"a":1}', 'constructor'],
  ];
  for (const [first, text, name] of cases as [unknown, string, string][]) {
    const type = t.object({ first, second: t.int() });
    decode(type, `{"first":${text},"second":1}`);
    calls.length = 0;
    expect([issuesOf(type, `{"first":${text},"second":`), calls]).toEqual([['format'], []]);
    expect([issuesOf(type, `{"first":${text},"second":"x"}`), calls]).toEqual([
      ['second type'],
      [name],
    ]);
  }
});

test('depth is bounded where it is read, and free where it is skipped', () => {
  const Node = Struct({ next: t.lazy(() => Node).optional() });
  const deep = `${'{"next":'.repeat(50_000)}{}${'}'.repeat(50_000)}`;
  for (const duplicateKeys of ['last', 'refuse']) {
    expect(issuesOf(Node, deep, { duplicateKeys })).toEqual([expect.stringMatching(/too_deep$/)]);
    expect(issuesOf(Node, `{"other":${deep}}`, { duplicateKeys })).toEqual([]);
  }
});

test('fromJson takes duplicateKeys, as decode does', () => {
  const text = '{"code":"a","code":"b"}';
  expect(Item.fromJson(text).sku).toBe('b');
  expect(() => Item.fromJson(text, { duplicateKeys: 'refuse' })).toThrow(
    /code is sent more than once/,
  );
  expect(() => Item.fromJson(text, { duplicateKeys: 'first' })).toThrow(DefinitionError);
});

test('for an async rule, the advice is a call that takes the text', async () => {
  const Slow = Struct({ n: t.int().checkAsync(() => true) });
  for (const read of [() => decode(Slow, '{"n":1}'), () => Slow.fromJson('{"n":1}')]) {
    expect(read).toThrow('use parseAsync(JSON.parse(text))');
  }
  expect((await Slow.parseAsync(JSON.parse('{"n":1}'))).n).toBe(1);
});

test.each([t.bigint(), t.bigint().check(() => true)])(
  'the digits that exponents stand for are counted for each input (%#)',
  (id) => {
    const ids = t.array(id);
    const text = (count) => `[${Array(count).fill('1e400').join()}]`;
    expect([15_000, 15_000].map((count) => decode(ids, text(count)).length)).toEqual([
      15_000, 15_000,
    ]);
    expect(issuesOf(ids, text(25_253))).toEqual(['25252 too_big']);
  },
);

test("a union's member that does not fit adds no digits to that count", () => {
  const id = t.lazy(() => t.bigint());
  const rows = t.array(t.union([t.object({ id, n: t.int() }), t.object({ id })]));
  const text = (count) => `[${Array(count).fill('{"id":1e400}').join()}]`;
  expect([issuesOf(rows, text(25_252)), issuesOf(rows, text(25_253))]).toEqual([
    [],
    ['25252 union'],
  ]);
});

test('bytes may be any view, which is read from its offset', () => {
  const { buffer } = new TextEncoder().encode('x[1]x');
  expect(decode(t.array(t.int()), new DataView(buffer, 1, 3))).toEqual([1]);
});

test('an instance with a constructor is made by that', () => {
  class Counted extends Struct({ n: t.int(), tag: t.string().default('a') }) {
    #seen = true;
    get seen() {
      return this.#seen;
    }
  }
  expect(decode(t.array(Counted), '[{"n":1}]')[0]).toMatchObject({ n: 1, tag: 'a', seen: true });
});
