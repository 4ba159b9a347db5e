import { Struct, t } from 'structgate';
import { collidingIntegers } from '../../support/collisions';
import { issuesOf, messagesOf, TEXT } from '../../support/issues';

describe('array', () => {
  test('reports every item, and is a frozen copy', () => {
    const input = [1, 2];
    expect(issuesOf(t.array(t.int()), ['a', 1, null, undefined])).toEqual([
      '0 type',
      '2 type',
      '3 required',
    ]);
    expect(Object.isFrozen(t.array(t.int()).parse(input))).toBe(true);
    expect(Object.isFrozen(input)).toBe(false);
  });

  test.each([1, '1', { 0: 1 }, null])('is never made from the JSON %j', (input) => {
    expect(issuesOf(t.array(t.int()), input)).toEqual(['type']);
  });

  test('has sizes', () => {
    expect(issuesOf(t.array(t.array(t.int()).length(1)), [[], [1], [1, 2]])).toEqual([
      '0 too_small',
      '2 too_big',
    ]);
  });

  test.each([
    ['1', [1]],
    ['1, 2', [1, 2]],
    [
      ['1,2', '3'],
      [1, 2, 3],
    ],
    [{ 10: '2', 9: '1', '99999999999999999999': '3' }, [1, 2, 3]],
  ])('reads the text %j', (input, expected) => {
    expect(t.array(t.int()).csv().parse(input, TEXT)).toEqual(expected);
  });

  test('keeps commas without csv(), and names the index that was sent', () => {
    expect(t.array(t.string()).parse('a,b', TEXT)).toEqual(['a,b']);
    expect(issuesOf(t.array(t.int()), { 3: '1', 7: 'x' }, TEXT)).toEqual(['7 type']);
  });
});

describe('unique', () => {
  const Secret = Struct({ value: t.string().secret() });

  test.each([
    [
      t.unknown(),
      [
        { a: 1, b: [2] },
        { b: [2], a: 1 },
      ],
    ],
    [t.datetime(), ['2025-01-01T01:00+01:00', '2025-01-01T00:00Z']],
    [t.string().lowercase(), ['a', 'A']],
    [t.number(), [0, -0]],
    [t.instanceOf(URL), [new URL('a:b'), new URL('a:b')]],
  ])('compares by value (%#)', (item, input) => {
    expect(t.array(item).unique().safeParse(input).issues).toMatchObject([
      { code: 'duplicate', params: { index: 1 } },
    ]);
  });

  test.each([
    [t.unknown(), [1, '1', [1], ['1,2'], ['1', '2'], null, 'null', {}, []]],
    [Secret, [{ value: 'a' }, { value: 'b' }]],
    [t.instanceOf(URL), [new URL('a:b'), new URL('a:c')]],
  ])('tells look-alikes apart (%#)', (item, input) => {
    expect(issuesOf(t.array(item).unique(), input)).toEqual([]);
  });

  test('compares what `by` picks', () => {
    const type = t.array(t.object({ id: t.int(), n: t.int() })).unique((item) => item.id, 'twice');
    expect(() =>
      type.parse([
        { id: 1, n: 1 },
        { id: 1, n: 2 },
      ]),
    ).toThrow('twice');
  });
});

describe('tuple', () => {
  const point = t.tuple([t.int(), t.string(), t.boolean().optional()]);

  test.each([
    [[1], ['too_small']],
    [[1, 'a', true, 1], ['too_big']],
    [
      ['a', 1],
      ['0 type', '1 type'],
    ],
  ])('refuses %j', (input, issues) => {
    expect(issuesOf(point, input)).toEqual(issues);
  });

  test('may end early, and be a comma list', () => {
    expect(point.csv().parse('1,a', TEXT)).toStrictEqual([1, 'a']);
  });
});

describe('set', () => {
  test('merges equal items, unless they must be unique', () => {
    expect(t.set(t.date()).parse(['2025-01-01', '2025-01-01']).size).toBe(1);
    expect(issuesOf(t.set(t.int()).min(2), [1, 1])).toEqual(['too_small']);
    expect(issuesOf(t.set(t.int()).unique(), [1, 1])).toEqual(['duplicate']);
  });

  test('cannot be changed', () => {
    const set = t.set(t.int()).parse(new Set([1]));
    expect(() => set.add(2)).toThrow(TypeError);
    expect(() => set.clear()).toThrow(TypeError);
    expect(set).toEqual(new Set([1]));
  });
});

describe('record and map', () => {
  test('check keys and values', () => {
    expect(issuesOf(t.record(t.enum(['a', 'b']), t.int()), { a: 'x', b: 1, c: 1 })).toEqual([
      'a type',
      'c enum',
    ]);
    expect(issuesOf(t.record(t.string(), t.int()).max(1), { a: 1, b: 2 })).toEqual(['too_big']);
    expect(issuesOf(t.map(t.string(), t.int()).min(1), {})).toEqual(['too_small']);
  });

  test('read keys as text', () => {
    const map = t.map(t.int(), t.string()).parse({ 5: 'a' });
    expect(map).toEqual(new Map([[5, 'a']]));
    expect(() => map.set(6, 'b')).toThrow(TypeError);
  });

  test('lose nothing when two keys become one', () => {
    expect(issuesOf(t.record(t.string().lowercase(), t.int()), { a: 1, A: 2 })).toEqual([
      'A conflict',
    ]);
    expect(issuesOf(t.map(t.int(), t.int()), { 1: 1, '01': 2 })).toEqual(['01 conflict']);
  });

  test.each(['__proto__', '__PROTO__'])('refuse the key %s', (key) => {
    expect(issuesOf(t.record(t.string().lowercase(), t.int()), JSON.parse(`{"${key}":1}`))).toEqual(
      [`${key} unknown_key`],
    );
  });

  test('keep keys that objects inherit, and index keys of any size', () => {
    const input = { constructor: 1, toString: 2, 1000: 3, [2 ** 30]: 4, 50: 5 };
    expect(Object.entries(t.record(t.string(), t.int()).parse(input))).toEqual(
      Object.entries(input),
    );
  });
});

describe('keys that collide in V8', () => {
  const range = (count, make) => Array.from({ length: count }, (_, n) => make(n));
  const wide = (count) => range(count, (n) => (BigInt(n) << 64n) * (n % 2 ? 1n : -1n));
  const asMap = (keys) => Object.fromEntries(keys.map((key) => [key, true]));

  test.each([
    ['bigints', t.bigint(), wide],
    ['integers', t.int(), collidingIntegers],
    ['bigints from a transform', t.string().transform(BigInt), (count) => wide(count).map(String)],
  ])('a set and a map take 250 %s, and no more', (_, key, make) => {
    const [set, map] = [t.set(key), t.map(key, t.boolean())];
    expect([set.parse(make(250)).size, map.parse(asMap(make(250))).size]).toEqual([250, 250]);
    expect([issuesOf(set, make(260)), issuesOf(map, asMap(make(260)))]).toEqual([
      ['too_big'],
      ['too_big'],
    ]);
    expect(set.parse([...make(2), ...Array(1000).fill(make(1)[0])]).size).toBe(2);
  });

  test.each([
    ['a sequence', t.int(), (n) => n],
    ['multiples of 4,096', t.int(), (n) => n * 4096],
    ['times', t.int(), (n) => 1.7e12 + n * 1000],
    ['cents', t.number(), (n) => n / 100],
    ['snowflake ids', t.bigint(), (n) => BigInt(n) << 22n],
    ['amounts in wei', t.bigint(), (n) => BigInt(n) * 10n ** 18n],
  ])('%s pass', (_, key, make) => {
    expect(t.set(key).parse(range(20_000, make)).size).toBe(20_000);
  });

  test('a set or a map past its max is not built on', () => {
    const [set, map] = [t.set(t.bigint()).max(3), t.map(t.bigint(), t.boolean()).max(3)];
    expect([messagesOf(set, wide(300)), messagesOf(map, asMap(wide(300)))].flat()).toEqual(
      Array(2).fill('must have at most 3 items'),
    );
    expect(set.parse([1, 1, 2, 2, 3, 3, 3]).size).toBe(3);
    expect(issuesOf(set, [1, 2, 3, 4, 5, 'x'])).toEqual(['too_big']);
  });
});

test('sets within sets are equal by their items, however long and in any order', () => {
  const long = Array.from({ length: 30 }, (_, n) => n);
  const sets = t.set(t.set(t.set(t.int())));
  const input = [
    [long, [1]],
    [[1], [...long].reverse()],
    [[1], [...long, 30]],
  ];
  expect(sets.parse(input).size).toBe(2);
});
