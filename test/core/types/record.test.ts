import { t } from 'structgate';
import { issuesOf } from '../../support/issues';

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
