import { safeDecode, Struct, t } from 'structgate';
import { issuesOf, listed, TEXT } from '../../support/issues';

const range = (count) => Array.from({ length: count }, (_, n) => n);
const keyed = (items) => Object.fromEntries(items.map((item, n) => [`k${n}`, item]));

describe.each([
  ['an array', t.array, (items) => items],
  ['a unique array', (item) => t.array(item).unique(), (items) => items],
  ['a set', t.set, (items) => items],
  ['a unique set', (item) => t.set(item).unique(), (items) => items],
  ['a record', (item) => t.record(t.string(), item), keyed],
  ['a map', (item) => t.map(t.string(), item), keyed],
])('%s', (_, collect, hold) => {
  test('builds one item past its smallest max, and no more', () => {
    const made = jest.fn(() => 0);
    const type = collect(Struct({ n: t.int(), d: t.int().default(made) }))
      .max(9)
      .max(3);
    const input = hold(range(50).map((n) => ({ n })));
    const results = [
      type.safeParse(input),
      type.safeParse(input, TEXT),
      safeDecode(type, JSON.stringify(input)),
    ];
    expect(results.map(({ issues }) => issues)).toMatchObject(
      Array(3).fill([{ path: [], params: { max: 3 } }]),
    );
    expect(made).toHaveBeenCalledTimes(3 * 4);
  });

  test('is decoded up to its max, and rejected past it', () => {
    const type = t.object({ all: collect(t.int()).max(3) });
    const decoded = (count) =>
      listed(safeDecode(type, JSON.stringify({ all: hold(range(count)) })));
    expect([0, 1, 3, 4, 9].map(decoded)).toEqual([[], [], [], ['all too_big'], ['all too_big']]);
  });

  test('past its max, starts no async rule, and shows a rule no part of itself', async () => {
    const rule = jest.fn(() => true);
    const type = collect(t.int().checkAsync(rule)).check(rule).max(3);
    expect(listed(await type.safeParseAsync(hold(range(9))))).toEqual(['too_big']);
    expect(rule).not.toHaveBeenCalled();
    await type.parseAsync(hold(range(3)));
    expect(rule).toHaveBeenCalledTimes(4);
  });
});

test('the repeats of a set run no async rule, and do not count', async () => {
  const rule = jest.fn((n) => n < 2);
  const result = await t.set(t.int().checkAsync(rule)).max(2).safeParseAsync([1, 1, 1, 2, 1, 2]);
  expect([listed(result), rule.mock.calls.length]).toEqual([['3 custom'], 2]);
});

test('a set that was not read to its end never passes', () => {
  let count = 0;
  const set = t
    .set(t.int())
    .unique(() => count++)
    .max(2);
  expect(issuesOf(set, [1, 1, 1, 2, 3, 4])).toEqual(['too_big']);
});

test('the max of a set bounds its async rules, also where a transform makes the items equal', async () => {
  const rule = jest.fn(() => true);
  const item = t
    .int()
    .checkAsync(rule)
    .transform((n) => n % 2);
  expect([(await t.set(item).max(2).parseAsync(range(99))).size, rule.mock.calls.length]).toEqual([
    2, 2,
  ]);
});
