import { t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('allErrors', () => {
  test.each([
    [
      t.string().min(10).trim().pattern(/\d/).pattern(/^a/).pattern(/[A-Z]/),
      ' abc',
      ['too_small', 'pattern', 'pattern'],
    ],
    [
      t
        .string()
        .min(10)
        .check(() => JSON.parse(''))
        .email(),
      'a',
      ['too_small', 'format'],
    ],
    [t.array(t.int()).unique().min(3), [1, 1], ['duplicate', 'too_small']],
    [t.decimal(3, 1).min(500 / 10), '1.25', ['too_big']],
    [t.int().min(1).multipleOf(2), 'x', ['type']],
  ])(
    "reports every built-in check, and runs none of the user's rules after one (%#)",
    (type, input, issues) => {
      expect(issuesOf(t.object({ a: type.allErrors() }), { a: input })).toEqual(
        issues.map((code) => `a ${code}`),
      );
    },
  );
});
