import { DefinitionError, fail, Struct, t } from 'structgate';
import { de } from 'structgate/locales';
import { issuesOf, listed, messagesOf } from '../../support/issues';

describe('an own code', () => {
  const own = { code: 'taken', message: 'is taken' };

  test.each([
    [t.string().check(() => false, own), 'a'],
    [t.string().min(2, own), 'a'],
    [t.string().email(own), 'a'],
    [t.string().email({ unicode: true }, own), 'a'],
    [t.string().url(own), 'a'],
    [t.int().bits(8, own), 999],
    [t.array(t.int()).unique(own), [1, 1]],
    [t.set(t.int()).unique(own), [1, 1]],
    [Struct({ a: t.int() }).check(['a'], () => false, own), { a: 1 }],
    [Struct({ a: t.int() }).check(['a'], () => false, { message: own }), { a: 1 }],
  ])("is in the issue, with the catalogue's entry before its message (%#)", (type, input) => {
    expect(issuesOf(type, input)).toEqual(['taken']);
    expect(messagesOf(type, input, { messages: de })).toEqual(['is taken']);
    expect(messagesOf(type, input, { messages: { taken: 'ist vergeben' } })).toEqual([
      'ist vergeben',
    ]);
  });

  test("without a message has the check's own, and the params are there for a catalogue", () => {
    const type = t.int().min(2, { code: 'constructor' });
    expect(messagesOf(type, 1, { messages: de })).toEqual(
      messagesOf(t.int().min(2), 1, { messages: de }),
    );
    expect(messagesOf(type, 1, { messages: { constructor: 'from {min}' } })).toEqual(['from 2']);
  });
});

describe('fail', () => {
  const params = { max: 3 };
  const both = () => fail({ path: [1, 'n'], code: 'over', params }, { message: 'is wrong' });
  const issues = [
    { path: ['rows', 1, 'n'], code: 'over', message: 'over 3', params },
    { path: ['rows'], code: 'custom', message: 'is wrong' },
  ];

  test.each([
    ['a rule', t.object({ rows: t.unknown().check(both) })],
    ['an async rule', t.object({ rows: t.unknown().checkAsync(() => Promise.resolve(both())) })],
    [
      'a rule across fields',
      Struct({ list: t.unknown().alias('rows') }).check(['list'], both, { at: 'list' }),
    ],
    [
      'an async one',
      Struct({ list: t.unknown().alias('rows') }).checkAsync(['list'], both, { at: 'list' }),
    ],
  ])('reports several issues, below the place of %s', async (_, type) => {
    expect(
      (await type.safeParseAsync({ rows: [] }, { messages: { over: 'over {max}' } })).issues,
    ).toEqual(issues);
    expect(Object.isFrozen(params)).toBe(false);
  });

  test('names a field as the client spelled it, and stops at maxErrors', () => {
    const Range = Struct({ endDate: t.int() }, { rename: 'snake' }).check(['endDate'], () =>
      fail({ path: ['endDate'] }, {}, {}),
    );
    const result = Range.safeParse({ end_date: 1 }, { maxErrors: 2 });
    expect([listed(result), result.truncated]).toEqual([['end_date custom', 'custom'], true]);
  });

  test.each(['text', { path: 'a' }, { code: 1 }, { message: {} }, { params: [] }, { at: 'a' }])(
    '%j is a mistake',
    (given) => {
      expect(() => fail(given)).toThrow(DefinitionError);
    },
  );
});
