import { inspect } from 'node:util';
import { decode, DefinitionError, encode, encodeRequest, fail, Struct, t } from 'structgate';
import { chainOf, issuesOf, listed, messagesOf, TEXT } from '../../support/issues';

const Ids = t
  .string()
  .transform((text) => text.split(' '))
  .pipe(t.array(t.bigint().min(1)));
const User = Struct({ fullName: t.string().alias('name'), pin: t.string().secret() });
const jsonOf = (type) =>
  t
    .string()
    .transform((text) => JSON.parse(text))
    .pipe(type);

describe('fail', () => {
  const rejection = () => fail({ code: 'format', message: 'is odd', path: ['a'] });

  test.each([t.int().transform(rejection), t.custom({ parse: rejection })])(
    'rejects from a transform or a custom type (%#)',
    (type) => {
      const later = jest.fn(() => true);
      expect(t.object({ n: type.allErrors().check(later) }).safeParse({ n: 1 }).issues).toEqual([
        { path: ['n', 'a'], code: 'format', message: 'is odd' },
      ]);
      expect(later).not.toHaveBeenCalled();
    },
  );
});

describe('reading', () => {
  test("gives the second type's output and issues", () => {
    const Query = t.object({ ids: Ids.alias('id') });
    expect([Query.parse({ id: '1 2' }, TEXT), decode(Query, '{"id":"3"}')]).toEqual([
      { ids: [1n, 2n] },
      { ids: [3n] },
    ]);
    expect([issuesOf(Query, { id: '1 0' }), issuesOf(Query, { id: 1 })]).toEqual([
      ['id.1 too_small'],
      ['id type'],
    ]);
    expect(Object.isFrozen(Ids.parse('1'))).toBe(true);
  });

  test('converts no text a second time, and inherits strict', () => {
    expect(issuesOf(t.string().pipe(t.int()), '1', TEXT)).toEqual(['type']);
    expect(t.string().pipe(t.int().coerce()).parse('1')).toBe(1);
    expect(issuesOf(jsonOf(t.object({})), '{"a":1}', { strict: true })).toEqual(['a unknown_key']);
  });

  test('optional, nullable and default belong to the whole', () => {
    const Holder = t.object({
      a: Ids.optional(),
      b: Ids.nullable(),
      c: t.string().default('5').transform(Number).pipe(t.int()),
      d: Ids.default([9n]),
      e: t
        .string()
        .transform((text) => text || undefined)
        .pipe(t.string().optional()),
    });
    expect(Holder.parse({ b: null, e: '' })).toStrictEqual({ b: null, c: 5, d: [9n] });
    expect(encode(Holder, { b: null, e: null })).toBe('{"b":null,"c":5,"d":["9"]}');
  });

  test('runs the async rules of the second type', async () => {
    const type = t.object({ a: jsonOf(t.object({ n: t.int().checkAsync((n) => n > 0) })) });
    expect(listed(await type.safeParseAsync({ a: '{"n":0}' }))).toEqual(['a.n custom']);
    expect(() => type.parse({})).toThrow(/async rules/);
  });

  test('keeps the place for a later rule, and the depth', () => {
    const rule = jest.fn((_value, { key }) => key === 'ids');
    expect(issuesOf(t.object({ ids: Ids.check(rule) }), { ids: '1' })).toEqual([]);
    const Node = t.object({
      next: t
        .instanceOf(Object)
        .pipe(t.lazy(() => Node))
        .optional(),
    });
    expect(Node.safeParse(chainOf(5000)).issues).toMatchObject([{ code: 'too_deep' }]);
  });

  test.each([
    [() => t.string().pipe(Number), /a\.pipe\(\) is not a type/],
    [() => t.string().pipe(t.int().min(2).max(1)), /min above its max/],
    [() => ((type) => (type = t.string().pipe(t.lazy(() => type))))(), /refers to itself/],
  ])('a mistake names its cause (%#)', (make, cause) => {
    const parse = () => t.object({ a: make() }).parse({});
    expect(parse).toThrow(DefinitionError);
    expect(parse).toThrow(cause);
  });
});

describe('writing', () => {
  const Holder = Struct({ user: jsonOf(User), ids: Ids });

  test('is that of the second type', () => {
    const dto = Holder.parse({ user: '{"name":"A","pin":"SECRET"}', ids: '1' });
    const row = { user: { fullName: 'A', pin: 'SECRET', hash: 'x' }, ids: [1] };
    expect([JSON.stringify(dto), encode(Holder, dto), encode(Holder, row)]).toEqual(
      Array(3).fill('{"user":{"name":"A"},"ids":["1"]}'),
    );
    expect(dto.toObject()).toEqual({ user: { fullName: 'A', pin: 'SECRET' }, ids: [1n] });
    expect(inspect(dto)).not.toContain('SECRET');
    expect(() => encode(Holder, { ids: '1' })).toThrow('user is required; ids must be a list');
  });

  test("a union of pipes goes by the second types' tags", () => {
    const member = (from, to) =>
      t
        .object({ kind: t.literal(from) })
        .transform(() => ({ kind: to, pin: 'SECRET' }))
        .pipe(t.object({ kind: t.literal(to), pin: t.string().secret() }));
    const type = t.union([member('a', 'x'), member('b', 'y')], { otherwise: t.unknown() });
    expect(encode(type, { kind: 'y', pin: 'SECRET', hash: 'x' })).toBe('{"kind":"y"}');
  });

  test('encodeRequest writes it only if the server takes it', () => {
    const Mail = t.string().trim().pipe(t.string().email());
    expect(encodeRequest(Mail, 'a@b.de')).toBe('"a@b.de"');
    expect(() => encodeRequest(Mail, 'a')).toThrow(/the server would reject/);
    expect(() => encodeRequest(Ids, [1n])).toThrow(/the server would reject/);
    expect(encodeRequest(Ids, '1 2')).toBe('"1 2"');
    expect(
      encodeRequest(
        t
          .int()
          .transform((n) => n + 1)
          .pipe(t.int().min(2)),
        2,
      ),
    ).toBe('2');
  });

  test('the input schema is the first one, and the output schema the second', () => {
    const first = t.string().max(9).named('Text').example('1');
    const type = t.object({
      a: first.transform(Number).pipe(t.int().min(1)).nullable().describe('A'),
    });
    expect(type.toJSONSchema().$defs.Text).toEqual({ type: 'string', maxLength: 9 });
    expect(type.toJSONSchema({ io: 'output' })).toMatchObject({ required: ['a'] });
    expect(type.toJSONSchema({ io: 'output' }).properties.a).toEqual({
      type: ['integer', 'null'],
      minimum: 1,
      description: 'A',
    });
    expect(t.array(Ids.named('Ids')).toJSONSchema({ io: 'output' }).$defs.Ids.type).toBe('array');
  });
});

test("the second type's own messages come before those of the whole", () => {
  const type = t
    .int()
    .pipe(t.int().min(1).max(2).messages({ too_small: 'inner' }))
    .messages({ too_small: 'outer', too_big: 'outer' });
  expect([0, 3].flatMap((n) => messagesOf(type, n))).toEqual(['inner', 'outer']);
});
