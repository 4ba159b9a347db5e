import { t } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

describe('decimal', () => {
  const price = t.decimal(5, 2);

  test.each([
    ['1.50', '1.50'],
    ['-999.99', '-999.99'],
    ['+0001', '0001'],
    [19.99, '19.99'],
    [-0.05, '-0.05'],
    [7, '7'],
  ])('reads %j as %j', (input, expected) => {
    expect(price.parse(input)).toBe(expected);
  });

  test.each([
    ['1000', 'too_big'],
    ['1.500', 'too_big'],
    ['1e2', 'type'],
    ['1,5', 'type'],
    [0.1 + 0.2, 'type'],
    [1e21, 'type'],
  ])('refuses %j as %s', (input, code) => {
    expect(issuesOf(price, input)).toEqual([code]);
  });

  test('writes a small number out, and reads .5 from a form', () => {
    expect(t.decimal(9, 8).parse(1.5e-7)).toBe('0.00000015');
    expect(price.parse(' -.5', TEXT)).toBe('-0.5');
  });

  test('compares exactly', () => {
    const type = t.array(t.decimal(30, 1).min(-1).max('9007199254740993.1'));
    expect(issuesOf(type, ['-1.1', '-1.0', '9007199254740993.1', '9007199254740993.2'])).toEqual([
      '0 too_small',
      '3 too_big',
    ]);
  });
});
