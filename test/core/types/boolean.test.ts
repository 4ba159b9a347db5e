import { t } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

describe('boolean', () => {
  test.each([
    ['true', 'false'],
    ['1', '0'],
    ['On', 'OFF'],
    ['yes', 'no'],
    [1, 0],
  ])('reads %j and %j', (yes, no) => {
    expect(t.array(t.boolean()).coerce().parse([yes, no])).toEqual([true, false]);
  });

  test('converts nothing in JSON, and no other word in text', () => {
    expect(issuesOf(t.array(t.boolean()), ['true', 1])).toEqual(['0 type', '1 type']);
    expect(issuesOf(t.array(t.boolean()), ['y', 2], TEXT)).toEqual(['0 type', '1 type']);
  });
});
