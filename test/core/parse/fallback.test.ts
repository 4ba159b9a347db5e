import { inspect } from 'node:util';
import { decode, encode, safeDecode, Struct, t } from 'structgate';
import { fromXml } from 'structgate/xml';
import { chainOf, issuesOf, listed, TEXT } from '../../support/issues';

describe('missingIf', () => {
  const Form = Struct({
    mail: t.string().optional().missingIf('', 'null'),
    tags: t.array(t.string()).default([]).missingIf(null),
    n: t.int().nullable().missingIf(null).missingIf(0),
  });

  test.each([
    ['parse', (input) => Form.safeParse(input)],
    ['decode', (input) => safeDecode(Form, JSON.stringify(input))],
  ])('in %s, the field is absent, gets its default, or is required', (_, read) => {
    expect({ ...read({ mail: '', tags: null, n: 1 }).value }).toStrictEqual({ tags: [], n: 1 });
    expect([null, 0].flatMap((n) => listed(read({ n })))).toEqual(['n required', 'n required']);
    expect(read({ mail: ' ', tags: ['a'], n: 1 }).value).toEqual({ mail: ' ', tags: ['a'], n: 1 });
  });

  test('compares text as it was sent', () => {
    expect(Form.parse({ mail: 'null', n: '0' }, TEXT)).toEqual({ tags: [], n: 0 });
    expect(fromXml(Form, '<a><mail/><n>1</n></a>')).toEqual({ tags: [], n: 1 });
  });

  test('holds in a PATCH, in with(), and for a count', () => {
    expect(Form.partial().parse({ mail: '', tags: null })).toEqual({});
    expect(Form.parse({ mail: 'a', n: 1 }).with({ mail: '' })).toEqual({ tags: [], n: 1 });
    expect(issuesOf(Form.partial().atLeastOne(), { mail: '' })).toEqual(['required']);
  });

  test('hides no repeated key', () => {
    const text = '{"mail":"","mail":"a","n":1}';
    expect(decode(Form, text).mail).toBe('a');
    expect(listed(safeDecode(Form, text, { duplicateKeys: 'refuse' }))).toEqual(['mail conflict']);
  });

  test.each([[[]], [[{}]], [[undefined]]])('needs single values, not %j', (values) => {
    expect(() => Struct({ a: t.int().missingIf(...values) })).toThrow(
      /Struct.a needs .* in missingIf/,
    );
  });
});

describe('fallback', () => {
  test.each([['x'], [null], [0], [10]])('replaces %j, wherever the check stands', (value) => {
    const Page = t.object({
      n: t
        .int()
        .min(1)
        .fallback(1)
        .check((n) => n < 10),
    });
    expect([Page.parse({ n: value }), decode(Page, JSON.stringify({ n: value }))]).toEqual([
      { n: 1 },
      { n: 1 },
    ]);
  });

  test('goes through a later transform, which may have a fallback of its own', () => {
    const type = t
      .string()
      .fallback('first')
      .fallback('ab')
      .transform((text) => text.length)
      .pipe(t.int().max(3));
    expect([type.parse(1), issuesOf(type, 'long')]).toEqual([2, ['too_big']]);
    expect([1, 'long'].map((value) => type.fallback(0).parse(value))).toEqual([2, 0]);
    expect(
      t
        .string()
        .nullable()
        .fallback(null)
        .transform((text) => text.length)
        .parse(1),
    ).toBeNull();
  });

  test('is a frozen copy, or the result of a function of its place', () => {
    const Holder = t.object({
      list: t.array(t.int()).fallback([1]),
      key: t.array(t.int()).fallback(({ key, context }) => [key, context.n]),
      gone: t.int().optional().fallback(undefined),
    });
    const [a, b] = [1, 2].map((n) =>
      Holder.parse({ list: 1, key: ['x'], gone: 'x' }, { context: { n } }),
    );
    expect(a).toStrictEqual({ list: [1], key: ['key', 1] });
    expect([a.list === b.list, Object.isFrozen(a.list)]).toEqual([false, true]);
    expect(() => t.custom({ parse: String }).fallback(new URL('a:b')).parse(1)).toThrow(
      /a fallback that every DTO would share/,
    );
  });

  test('leaves nothing of the value behind: no issue, no truncation and no async rule', async () => {
    const rule = jest.fn(() => false);
    const Holder = t.object({ a: t.array(t.int().checkAsync(rule)).fallback([]), b: t.int() });
    const options = { maxErrors: 1 };
    expect(await Holder.parseAsync({ a: [1, 'x', 'y'], b: 1 }, options)).toEqual({ a: [], b: 1 });
    expect(await Holder.safeParseAsync({ a: ['x', 'y'] }, options)).toMatchObject({
      issues: [{ path: ['b'] }],
      truncated: false,
    });
    expect(rule).not.toHaveBeenCalled();
    expect(listed(await Holder.safeParseAsync({ a: [1], b: 1 }))).toEqual(['a.0 custom']);
  });

  test('covers no missing key, depth, exception or mismatch', () => {
    const Holder = t.object({ a: t.int().fallback(1) });
    expect(issuesOf(Holder, {})).toEqual(['a required']);
    expect(t.unknown().fallback(1).safeParse(chainOf(99)).issues).toMatchObject([
      { code: 'too_deep' },
    ]);
    expect(() => t.string().transform(JSON.parse).fallback(1).parse('{')).toThrow(SyntaxError);
    expect(() => encode(Holder, { a: 'x' })).toThrow('a must be an integer');
    expect(Holder.toJSONSchema()).toEqual(t.object({ a: t.int() }).toJSONSchema());
  });

  test('does not replace a part of a deep patch', () => {
    const point = t.object({ x: t.int(), y: t.int() }).fallback({ x: 0, y: 0 });
    const Patch = Struct({ point }).partial({ deep: true });
    expect([Patch.parse({ point: { x: 5 } }), issuesOf(Patch, { point: 1 })]).toEqual([
      { point: { x: 5 } },
      ['point type'],
    ]);
  });

  test('keeps its secrets out of a log', () => {
    const inner = t.object({ pin: t.string().secret() }).fallback({ pin: 'SECRET' });
    const dto = t.object({ inner }).parse({ inner: 1 });
    expect([dto.inner.pin, JSON.stringify(dto), inspect(dto).includes('SECRET')]).toEqual([
      'SECRET',
      '{"inner":{}}',
      false,
    ]);
  });
});
