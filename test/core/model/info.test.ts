import { inspect } from 'node:util';
import { decode, Struct, t } from 'structgate';

describe.each([
  ['parse', (type, input) => type.parse(input)],
  ['decode', (type, input) => decode(type, JSON.stringify(input))],
])('info.parent and info.key, by %s', (_, read) => {
  const seen = [];
  const note = (_value, { parent, key }) => seen.push([key, parent]) > 0;
  const Row = Struct({ n: t.int().check(note) });
  const row = { n: 1, skipped: [2] };
  beforeEach(() => (seen.length = 0));

  test.each([
    [t.int().check(note), 1, [[undefined, undefined]]],
    [
      t.array(t.struct(Row).check(note)),
      [row],
      [
        ['n', row],
        [0, [row]],
      ],
    ],
    [
      t.object({ a: Row.check(['n'], note) }),
      { a: row },
      [
        ['n', row],
        ['a', { a: row }],
      ],
    ],
    [
      t.array(Row.check(['n'], note)),
      [row],
      [
        ['n', row],
        [0, [row]],
      ],
    ],
    [t.object({ a: t.int().alias('b').check(note) }), { b: 1, c: 2 }, [['b', { b: 1, c: 2 }]]],
    [t.tuple([t.int(), t.int().check(note), t.int().optional()]), [1, 2], [[1, [1, 2]]]],
    [
      t.record(
        t.string(),
        t.lazy(() => t.int().check(note)),
      ),
      { k: 1 },
      [['k', { k: 1 }]],
    ],
    [
      t.object({ u: t.union([t.object({ x: t.int() }), t.struct(Row).check(note)]) }),
      { u: row },
      [
        ['n', row],
        ['u', { u: row }],
      ],
    ],
    [
      t.object({ j: t.json(t.int().check(note)), b: t.int() }),
      { j: '1', b: 2 },
      [['j', { j: '1', b: 2 }]],
    ],
  ])('are the raw holder and the key (%#)', (type, input, places) => {
    read(type, input);
    expect(seen).toEqual(places);
  });

  test('let a default see its row', () => {
    const Labelled = t.array(
      t.object({ label: t.string().default(({ parent, key }) => `${parent.kind} ${key}`) }),
    );
    expect(read(Labelled, [{ kind: 'a' }, { kind: 'b' }])).toEqual([
      { label: 'a label' },
      { label: 'b label' },
    ]);
  });

  test('tell equal values in a union apart', () => {
    const odd = t.int().check((_value, { key }) => key % 2 === 1);
    const item = t.union([t.lazy(() => odd), t.int().transform(() => 'even')]);
    expect(read(t.union([t.array(item), t.array(t.string())]), [5, 5])).toEqual(['even', 5]);
  });
});

test('an async rule, and a rule in with(), get their own places', async () => {
  const seen = [];
  const note = (_value, { parent, key }) => seen.push([key, parent.id]) > 0;
  await t.array(t.object({ n: t.int().checkAsync(note) })).parseAsync([
    { n: 1, id: 'a' },
    { n: 2, id: 'b' },
  ]);
  new (Struct({ id: t.string(), n: t.int().check(note).optional() }))({ id: 'c' }).with({ n: 1 });
  expect(seen).toEqual([
    ['n', 'a'],
    ['n', 'b'],
    ['n', 'c'],
  ]);
});

test.each([
  ['parse', (type, text) => type.parse(JSON.parse(text))],
  ['decode', decode],
])('with %s, info is cloned and logged as plain data', (_, read) => {
  const infos = [];
  read(Struct({ n: t.int().check((_n, info) => infos.push(info) > 0) }), '{"n":1,"other":2}');
  const plain = { context: {}, root: { n: 1, other: 2 } };
  expect([structuredClone(infos[0]), { ...infos[0] }]).toEqual([plain, plain]);
  expect([Object.create(infos[0]).root, new Proxy(infos[0], {}).root]).toEqual([
    plain.root,
    plain.root,
  ]);
  expect(inspect(infos[0])).toBe(inspect(plain));
});

test.each([
  (_value, info) => info.key,
  (_value, info = { key: 'default' }) => info.key,
  (_value, ...rest) => rest[0].key,
  (...all) => all[1].key,
  ((_value, info) => info.key).bind(null),
])('a function gets info however it declares its parameters (%#)', (map) => {
  expect(decode({ n: t.int().transform(map) }, '{"n":1}')).toEqual({ n: 'n' });
});
