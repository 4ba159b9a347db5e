import { t } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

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
