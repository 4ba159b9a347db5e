import { DefinitionError, Struct, t } from 'structgate';
import { issuesOf, messagesOf } from '../../support/issues';

describe('check', () => {
  test.each([
    [false, undefined, 'is not valid'],
    [false, 'given', 'given'],
    ['returned', 'given', 'returned'],
  ])('fails for %j, with the message %j', (verdict, message, expected) => {
    expect(
      messagesOf(
        t.int().check(() => verdict, message),
        1,
      ),
    ).toEqual([expected]);
  });

  test.each([
    () => undefined,
    () => 1,
    () => null,
    () => ({}),
    () => Promise.reject(new Error('late')),
  ])("takes any other result for the server's fault (%#)", (rule) => {
    expect(() => t.int().check(rule).safeParse(1)).toThrow(DefinitionError);
  });

  test('lets an exception through, and is whole afterwards', () => {
    const type = t.object({ a: t.int(), b: t.int().check((b) => b > 0 || JSON.parse('{')) });
    expect(() => type.safeParse({ b: 0 })).toThrow('JSON');
    expect(issuesOf(type, { a: 1, b: 1 })).toEqual([]);
  });

  test('runs once, with the context and the root, even where another key is wrong', () => {
    const rule = jest.fn(() => true);
    const root = { list: [1], other: 1 };
    Struct({ list: t.array(t.int().check(rule)) }).safeParse(root, {
      strict: true,
      context: { user: 'a' },
    });
    expect(rule.mock.calls).toEqual([[1, { context: { user: 'a' }, root }]]);
  });

  test('does not see null or a missing value', () => {
    const type = t.array(
      t
        .int()
        .check(() => false)
        .nullable()
        .optional(),
    );
    expect(issuesOf(type, [null, undefined])).toEqual([]);
  });

  test('may parse, and one call leaves nothing to the next', () => {
    const inner = t.int().transform((_, { context }) => context);
    const outer = t.array(t.int().transform((n, { context }) => [inner.parse(n), context]));
    expect(outer.parse([1], { context: { id: 1 } })).toEqual([[{}, { id: 1 }]]);
    expect(inner.parse(1)).toEqual({});
  });
});

test('a transform feeds the steps after it, and must not be async', () => {
  const length = t.string().transform((text) => text.length);
  expect(
    issuesOf(
      length.check((n) => n > 1),
      'a',
    ),
  ).toEqual(['custom']);
  expect(() => length.transform(() => Promise.resolve(1)).parse('a')).toThrow(DefinitionError);
});
