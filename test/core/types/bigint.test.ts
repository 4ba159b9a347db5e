import { t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('bigint', () => {
  test.each([
    ['9007199254740993', 9007199254740993n],
    ['-5', -5n],
    [5, 5n],
  ])('reads %j', (input, expected) => {
    expect(t.bigint().parse(input)).toBe(expected);
  });

  test.each(['', ' 1', '1.0', '0x10', 1.5, 2 ** 53])('refuses %j', (input) => {
    expect(issuesOf(t.bigint(), input)).toEqual(['type']);
  });

  test('has bounds that JSON can show', () => {
    const result = t
      .bigint()
      .bits(64, { unsigned: true })
      .safeParse(2n ** 64n);
    expect(result.issues[0].params).toEqual({ max: '18446744073709551615' });
  });

  test('refuses more digits than can be converted quickly', () => {
    expect(issuesOf(t.bigint(), '9'.repeat(1001))).toEqual(['too_big']);
  });
});
