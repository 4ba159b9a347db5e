import { t } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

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
