import { setTimeout as sleep } from 'node:timers/promises';
import { Struct, t } from 'structgate';
import { listed } from '../../support/issues';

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
