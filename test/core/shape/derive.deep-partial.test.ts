import Ajv2020 from 'ajv/dist/2020';
import { Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('partial({ deep: true })', () => {
  class Prefs extends Struct(
    { theme: t.string(), digest: t.boolean().default(true) },
    { strict: true },
  ) {}
  class Account extends Struct({
    prefs: t.struct(Prefs).nullable(),
    box: t.object({ inner: t.struct(Prefs).default({ theme: 'light' }) }),
    byDevice: t.record(t.string(), Prefs).max(1),
    list: t.array(Prefs),
    either: t.union([Prefs]),
    checked: t.struct(Prefs).check(({ theme }) => theme.length > 0),
    parent: t.lazy(() => Account).optional(),
  }) {}
  const Patch = Account.partial({ deep: true });

  test.each([
    [{ prefs: { theme: 'dark' } }],
    [{ prefs: null }],
    [{ box: {} }],
    [{ box: { inner: {} } }],
    [{ byDevice: { a: { digest: false } } }],
    [{ parent: { parent: { prefs: {} } } }],
  ])('takes %j as it is, and fills nothing', (input) => {
    expect(Patch.parse(input).toObject()).toEqual(input);
    expect(new Ajv2020().validate(Patch.toJSONSchema(), input)).toBe(true);
  });

  test('keeps the options and the checks, and leaves lists, unions and values with a rule whole', () => {
    const input = {
      prefs: { x: 1 },
      byDevice: { a: {}, b: {} },
      list: [{}],
      either: {},
      checked: {},
    };
    expect(issuesOf(Patch, input)).toEqual([
      'prefs.x unknown_key',
      'byDevice too_big',
      'list.0.theme required',
      'either.theme required',
      'checked.theme required',
    ]);
  });

  test('without it, a nested struct gets its defaults', () => {
    expect(Account.partial().parse({ prefs: { theme: 'dark' } }).prefs.digest).toBe(true);
  });
});
