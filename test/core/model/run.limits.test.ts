import { DefinitionError, Struct, t } from 'structgate';
import { chainOf, issuesOf } from '../../support/issues';

describe('maxErrors', () => {
  test.each([
    [100, false],
    [101, true],
    [5000, true],
  ])('%d errors give 100, truncated: %s', (count, truncated) => {
    expect(t.array(t.int()).safeParse(Array(count).fill('x'))).toMatchObject({
      truncated,
      issues: { length: 100 },
    });
  });

  test('counts unknown keys', () => {
    expect(
      t.object({}).safeParse({ a: 1, b: 1, c: 1 }, { strict: true, maxErrors: 2 }),
    ).toMatchObject({ truncated: true, issues: { length: 2 } });
  });

  test('1 runs no rule after the first error', () => {
    const rule = jest.fn(() => true);
    const result = Struct({ a: t.int(), b: t.int().check(rule) }).safeParse(
      { b: 1 },
      { maxErrors: 1 },
    );
    expect(result).toMatchObject({ truncated: true, issues: [{ path: ['a'] }] });
    expect(rule).not.toHaveBeenCalled();
  });

  test.each([0, -1, 1.5, NaN])('cannot be %d', (maxErrors) => {
    expect(() => t.int().safeParse(1, { maxErrors })).toThrow(DefinitionError);
  });
});

const Node = Struct({ next: t.lazy(() => Node).optional() });
const record = t.record(
  t.string(),
  t.lazy(() => record),
);
const union = t.union([
  t.object({ a: t.int() }),
  t.object({ next: t.lazy(() => union).optional() }).check(() => true),
]);

describe.each(
  Object.entries({
    Node,
    record,
    union,
    unknown: t.unknown(),
    custom: t.custom({ parse: String }),
  }),
)('maxDepth in %s', (_, type) => {
  const codes = (input, options?) => type.safeParse(input, options).issues?.map(({ code }) => code);

  test('allows 64 levels, and no more', () => {
    expect(codes(chainOf(64))).toBeUndefined();
    expect(codes(chainOf(65))).toEqual(['too_deep']);
    expect(codes(chainOf(3), { maxDepth: 2 })).toEqual(['too_deep']);
  });

  test('never overflows the stack, whatever the option says', () => {
    expect(codes(chainOf(50_000), { maxDepth: Infinity })).toEqual(['too_deep']);
  });

  test('ends on a cycle', () => {
    const cycle = {};
    cycle.next = cycle;
    expect(codes(cycle)).toEqual(['too_deep']);
  });
});

test("a client's key is cut to 100 characters, and not inside one", () => {
  const [issue] = issuesOf(t.object({}), { ['🙂'.repeat(500)]: 1 }, { strict: true });
  expect(issue).toBe(`${'🙂'.repeat(49)}… unknown_key`);
});
