import { t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('unknown', () => {
  test('takes null, and still needs its key', () => {
    expect(issuesOf(t.object({ a: t.unknown(), b: t.unknown() }), { a: null })).toEqual([
      'b required',
    ]);
  });

  test('gives a frozen copy', () => {
    const input = { a: [{}] };
    const value = t.unknown().parse(input);
    expect(value).toEqual(input);
    expect([value.a[0], input.a[0]].map(Object.isFrozen)).toEqual([true, false]);
  });

  test('refuses __proto__ at any depth', () => {
    expect(issuesOf(t.unknown(), JSON.parse('[{"__proto__":{}}]'))).toEqual([
      '0.__proto__ unknown_key',
    ]);
  });
});
