import { DefinitionError, Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('default', () => {
  test('fills a missing key, and never a null', () => {
    expect(t.int().default(0).parse(undefined)).toBe(0);
    expect(issuesOf(t.int().default(0), null)).toEqual(['type']);
  });

  test('is never shared', () => {
    const given = [{ at: new Date(0) }];
    const Loose = Struct(
      {
        list: t.array(t.object({ at: t.datetime() })).default(given),
        made: t
          .int()
          .transform((n) => [n])
          .default([1]),
      },
      { freeze: false },
    );
    const first = Loose.parse({});
    first.list[0].at.setTime(5);
    first.made.push(2);
    given.pop();
    expect({ ...Loose.parse({}) }).toEqual({ list: [{ at: new Date(0) }], made: [1] });
  });

  test('fills the defaults inside it, and makes instances', () => {
    class Paging extends Struct({ page: t.int().default(1) }) {}
    expect(t.struct(Paging).default({}).parse(undefined)).toStrictEqual(new Paging({ page: 1 }));
  });

  test('passes through the steps written after it, and not the rules before it', () => {
    expect(
      t
        .string()
        .check(() => false)
        .default('5')
        .transform(Number)
        .parse(undefined),
    ).toBe(5);
  });

  test('from a function sees the context, and must fit', () => {
    const type = t.int().default(({ context }) => context.limit);
    expect(type.parse(undefined, { context: { limit: 3 } })).toBe(3);
    expect(() => type.parse(undefined, { context: { limit: 'x' } })).toThrow(DefinitionError);
  });
});
