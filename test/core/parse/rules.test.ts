import { setTimeout as sleep } from 'node:timers/promises';
import { DefinitionError, Struct, t } from 'structgate';
import { issuesOf, listed, messagesOf } from '../../support/issues';

describe('check', () => {
  test.each([
    [false, undefined, 'is not valid'],
    [false, 'given', 'given'],
    ['returned', 'given', 'returned'],
  ])('fails for %j, with the message %j', (verdict, message, expected) => {
    expect(
      messagesOf(
        t.int().check(() => verdict, message),
        1,
      ),
    ).toEqual([expected]);
  });

  test.each([
    () => undefined,
    () => 1,
    () => null,
    () => ({}),
    () => Promise.reject(new Error('late')),
  ])("takes any other result for the server's fault (%#)", (rule) => {
    expect(() => t.int().check(rule).safeParse(1)).toThrow(DefinitionError);
  });

  test('lets an exception through, and is whole afterwards', () => {
    const type = t.object({ a: t.int(), b: t.int().check((b) => b > 0 || JSON.parse('{')) });
    expect(() => type.safeParse({ b: 0 })).toThrow('JSON');
    expect(issuesOf(type, { a: 1, b: 1 })).toEqual([]);
  });

  test('runs once, with the context and the root, even where another key is wrong', () => {
    const rule = jest.fn(() => true);
    const root = { list: [1], other: 1 };
    Struct({ list: t.array(t.int().check(rule)) }).safeParse(root, {
      strict: true,
      context: { user: 'a' },
    });
    expect(rule.mock.calls).toEqual([[1, { context: { user: 'a' }, root }]]);
  });

  test('does not see null or a missing value', () => {
    const type = t.array(
      t
        .int()
        .check(() => false)
        .nullable()
        .optional(),
    );
    expect(issuesOf(type, [null, undefined])).toEqual([]);
  });

  test('may parse, and one call leaves nothing to the next', () => {
    const inner = t.int().transform((_, { context }) => context);
    const outer = t.array(t.int().transform((n, { context }) => [inner.parse(n), context]));
    expect(outer.parse([1], { context: { id: 1 } })).toEqual([[{}, { id: 1 }]]);
    expect(inner.parse(1)).toEqual({});
  });
});

test('a transform feeds the steps after it, and must not be async', () => {
  const length = t.string().transform((text) => text.length);
  expect(
    issuesOf(
      length.check((n) => n > 1),
      'a',
    ),
  ).toEqual(['custom']);
  expect(() => length.transform(() => Promise.resolve(1)).parse('a')).toThrow(DefinitionError);
});

describe('default', () => {
  test('fills a missing key, and never a null', () => {
    expect(t.int().default(0).parse(undefined)).toBe(0);
    expect(issuesOf(t.int().default(0), null)).toEqual(['type']);
  });

  test('is never shared', () => {
    const given = [{ at: new Date(0) }];
    const Loose = Struct(
      {
        list: t.array(t.object({ at: t.datetime() })).default(given),
        made: t
          .int()
          .transform((n) => [n])
          .default([1]),
      },
      { freeze: false },
    );
    const first = Loose.parse({});
    first.list[0].at.setTime(5);
    first.made.push(2);
    given.pop();
    expect({ ...Loose.parse({}) }).toEqual({ list: [{ at: new Date(0) }], made: [1] });
  });

  test('fills the defaults inside it, and makes instances', () => {
    class Paging extends Struct({ page: t.int().default(1) }) {}
    expect(t.struct(Paging).default({}).parse(undefined)).toStrictEqual(new Paging({ page: 1 }));
  });

  test('passes through the steps written after it, and not the rules before it', () => {
    expect(
      t
        .string()
        .check(() => false)
        .default('5')
        .transform(Number)
        .parse(undefined),
    ).toBe(5);
  });

  test('from a function sees the context, and must fit', () => {
    const type = t.int().default(({ context }) => context.limit);
    expect(type.parse(undefined, { context: { limit: 3 } })).toBe(3);
    expect(() => type.parse(undefined, { context: { limit: 'x' } })).toThrow(DefinitionError);
  });
});

describe('checkAsync', () => {
  test('makes the synchronous methods throw, wherever it is nested', () => {
    const Outer = Struct({
      inner: t.lazy(() => t.array(t.int().checkAsync(() => true))).optional(),
    });
    for (const use of [
      () => Outer.parse({}),
      () => Outer.safeParse({}),
      () => new Outer({}),
      () => Outer.fromJson('{}'),
    ]) {
      expect(use).toThrow(/async/);
    }
  });

  test('gets the value at its position, and only once all else is valid', async () => {
    const rule = jest.fn(() => true);
    const type = t.object({ a: t.string().checkAsync(rule).transform(Number), b: t.int() });
    expect(listed(await type.safeParseAsync({ a: '1' }))).toEqual(['b required']);
    expect(await type.parseAsync({ a: '2', b: 1 })).toEqual({ a: 2, b: 1 });
    expect(rule.mock.calls.map(([value]) => value)).toEqual(['2']);
  });

  test('runs eight at a time, and reports in order', async () => {
    const running = new Set();
    let most = 0;
    const rule = async (n) => {
      most = Math.max(most, running.add(n).size);
      await sleep(20 - n);
      running.delete(n);
      return n % 7 !== 0;
    };
    const result = await t.array(t.int().checkAsync(rule)).safeParseAsync([...Array(20).keys()]);
    expect(listed(result)).toEqual(['0 custom', '7 custom', '14 custom']);
    expect(most).toBe(8);
  });

  test('is skipped where an earlier one on its value or its fields has failed', async () => {
    const never = jest.fn(() => true);
    const Pair = Struct({
      a: t
        .int()
        .checkAsync(() => false)
        .checkAsync(never),
      b: t.int(),
      c: t.int(),
    })
      .checkAsync(['a', 'b'], never)
      .checkAsync(['b', 'c'], () => false, { at: 'c' });
    const result = await t
      .array(Pair)
      .checkAsync(never)
      .safeParseAsync([{ a: 1, b: 1, c: 1 }]);
    expect(listed(result)).toEqual(['0.a custom', '0.c custom']);
    expect(never).not.toHaveBeenCalled();
  });

  test('passes on the first exception, and starts no more rules', async () => {
    const rule = jest.fn((n) => Promise.reject(new Error(`down ${n}`)));
    await expect(
      t.array(t.int().checkAsync(rule)).safeParseAsync([...Array(50).keys()]),
    ).rejects.toThrow('down 0');
    expect(rule).toHaveBeenCalledTimes(8);
  });

  test('stops at maxErrors', async () => {
    const rule = jest.fn(() => false);
    const result = await t
      .array(t.int().checkAsync(rule))
      .safeParseAsync(Array(50).fill(1), { maxErrors: 2 });
    expect(result).toMatchObject({ truncated: true, issues: { length: 2 } });
    expect(rule.mock.calls.length).toBeLessThan(12);
  });
});
