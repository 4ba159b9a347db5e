import { inspect } from 'node:util';
import { decode, DefinitionError, fail, Struct, t } from 'structgate';
import { de } from 'structgate/locales';
import { issuesOf, listed, messagesOf, TEXT } from '../../support/issues';

describe('an own code', () => {
  const own = { code: 'taken', message: 'is taken' };

  test.each([
    [t.string().check(() => false, own), 'a'],
    [t.string().min(2, own), 'a'],
    [t.string().email(own), 'a'],
    [t.string().email({ unicode: true }, own), 'a'],
    [t.string().url(own), 'a'],
    [t.int().bits(8, own), 999],
    [t.array(t.int()).unique(own), [1, 1]],
    [t.set(t.int()).unique(own), [1, 1]],
    [Struct({ a: t.int() }).check(['a'], () => false, own), { a: 1 }],
    [Struct({ a: t.int() }).check(['a'], () => false, { message: own }), { a: 1 }],
  ])("is in the issue, with the catalogue's entry before its message (%#)", (type, input) => {
    expect(issuesOf(type, input)).toEqual(['taken']);
    expect(messagesOf(type, input, { messages: de })).toEqual(['is taken']);
    expect(messagesOf(type, input, { messages: { taken: 'ist vergeben' } })).toEqual([
      'ist vergeben',
    ]);
  });

  test("without a message has the check's own, and the params are there for a catalogue", () => {
    const type = t.int().min(2, { code: 'constructor' });
    expect(messagesOf(type, 1, { messages: de })).toEqual(
      messagesOf(t.int().min(2), 1, { messages: de }),
    );
    expect(messagesOf(type, 1, { messages: { constructor: 'from {min}' } })).toEqual(['from 2']);
  });
});

describe('fail', () => {
  const params = { max: 3 };
  const both = () => fail({ path: [1, 'n'], code: 'over', params }, { message: 'is wrong' });
  const issues = [
    { path: ['rows', 1, 'n'], code: 'over', message: 'over 3', params },
    { path: ['rows'], code: 'custom', message: 'is wrong' },
  ];

  test.each([
    ['a rule', t.object({ rows: t.unknown().check(both) })],
    ['an async rule', t.object({ rows: t.unknown().checkAsync(() => Promise.resolve(both())) })],
    [
      'a rule across fields',
      Struct({ list: t.unknown().alias('rows') }).check(['list'], both, { at: 'list' }),
    ],
    [
      'an async one',
      Struct({ list: t.unknown().alias('rows') }).checkAsync(['list'], both, { at: 'list' }),
    ],
  ])('reports several issues, below the place of %s', async (_, type) => {
    expect(
      (await type.safeParseAsync({ rows: [] }, { messages: { over: 'over {max}' } })).issues,
    ).toEqual(issues);
    expect(Object.isFrozen(params)).toBe(false);
  });

  test('names a field as the client spelled it, and stops at maxErrors', () => {
    const Range = Struct({ endDate: t.int() }, { rename: 'snake' }).check(['endDate'], () =>
      fail({ path: ['endDate'] }, {}, {}),
    );
    const result = Range.safeParse({ end_date: 1 }, { maxErrors: 2 });
    expect([listed(result), result.truncated]).toEqual([['end_date custom', 'custom'], true]);
  });

  test.each(['text', { path: 'a' }, { code: 1 }, { message: {} }, { params: [] }, { at: 'a' }])(
    '%j is a mistake',
    (given) => {
      expect(() => fail(given)).toThrow(DefinitionError);
    },
  );
});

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

describe('allErrors', () => {
  test.each([
    [
      t.string().min(10).trim().pattern(/\d/).pattern(/^a/).pattern(/[A-Z]/),
      ' abc',
      ['too_small', 'pattern', 'pattern'],
    ],
    [
      t
        .string()
        .min(10)
        .check(() => JSON.parse(''))
        .email(),
      'a',
      ['too_small', 'format'],
    ],
    [t.array(t.int()).unique().min(3), [1, 1], ['duplicate', 'too_small']],
    [t.decimal(3, 1).min(500 / 10), '1.25', ['too_big']],
    [t.int().min(1).multipleOf(2), 'x', ['type']],
  ])(
    "reports every built-in check, and runs none of the user's rules after one (%#)",
    (type, input, issues) => {
      expect(issuesOf(t.object({ a: type.allErrors() }), { a: input })).toEqual(
        issues.map((code) => `a ${code}`),
      );
    },
  );
});

describe("a browser's inputs", () => {
  const takes = (type, text) => type.safeParse(text, TEXT).ok;

  test('localTime', () => {
    const texts = [
      '00:00',
      '23:59:59',
      '09:30:15.250',
      '24:00',
      '9:30',
      '09:60',
      '09:30Z',
      '09:30:60',
      '09:30.5',
    ];
    expect(texts.filter((text) => takes(t.string().localTime(), text))).toEqual(texts.slice(0, 3));
    expect(messagesOf(t.string().localTime(), 'x')).toEqual([
      'must be a real time, written as HH:mm',
    ]);
  });

  test('email({ unicode: true }) takes any script, and nothing that cannot be seen', () => {
    const good = ['jörg@bäcker.example', '用户@例子.广告', 'अजय@डाटा.भारत', 'a@b.de'];
    const unseen = [
      '\u200b',
      '\u202e',
      '\u3164',
      '\ufe0f',
      '\u00ad',
      '\n',
      '\u0085',
      '\u00a0',
      '🙂',
      '\ud800',
    ].map((unit) => `a${unit}b@c.de`);
    const bad = [...unseen, '\u0301a@b.de', 'a@-ä.de', 'ä@b', 'a＠b.de', `${'ä'.repeat(65)}@b.de`];
    expect(
      [...good, ...bad].filter((text) => takes(t.string().email({ unicode: true }), text)),
    ).toEqual(good);
    expect(takes(t.string().email({ unicode: false }), good[0])).toBe(false);
  });

  test('normalizeNewlines and nfc are steps', () => {
    expect(t.string().normalizeNewlines().max(5).parse('a\r\nb\rc')).toBe('a\nb\nc');
    expect(t.string().nfc().max(3).parse('Zoe\u0308')).toBe('Zo\u00eb');
  });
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
