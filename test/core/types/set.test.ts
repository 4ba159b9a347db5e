import { t } from 'structgate';
import { issuesOf } from '../../support/issues';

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
