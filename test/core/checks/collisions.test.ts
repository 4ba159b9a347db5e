import { t } from 'structgate';
import { collidingIntegers } from '../../support/collisions';
import { issuesOf, messagesOf } from '../../support/issues';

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
