import { Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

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

test('instances without toJSON are equal by their fields, or else only to themselves', () => {
  class Point {
    constructor(readonly x) {}
  }
  const list = t.array(t.instanceOf(Object)).unique();
  expect(issuesOf(list, [new Point(1), new Point(2)])).toEqual([]);
  expect(issuesOf(list, [new Point(1), new Point(1)])).toHaveLength(1);
  expect(issuesOf(list, [new WeakMap(), new WeakMap()])).toEqual([]);
});
