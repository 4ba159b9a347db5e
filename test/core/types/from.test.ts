import { decode, DefinitionError, encode, encodeRequest, Struct, t } from 'structgate';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { chainOf, issuesOf, TEXT } from '../../support/issues';

describe.each([
  [
    'Zod 4',
    z.object({ id: z.string().min(2, 'short') }),
    z.string().optional(),
    z.number().default(1),
  ],
  [
    'Zod 3',
    z3.object({ id: z3.string().min(2, 'short') }),
    z3.string().optional(),
    z3.number().default(1),
  ],
  [
    'Zod Mini',
    mini.object({ id: mini.string().check(mini.minLength(2, 'short')) }),
    mini.optional(mini.string()),
    mini._default(mini.number(), 1),
  ],
  [
    'Valibot',
    v.object({ id: v.pipe(v.string(), v.minLength(2, 'short')) }),
    v.optional(v.string()),
    v.optional(v.number(), 1),
  ],
])('%s', (_, buyer, note, count) => {
  const Order = Struct({ buyer: t.from(buyer), note: t.from(note), count: t.from(count) });

  test('keeps its messages and paths', () => {
    expect(t.array(Order).safeParse([{ buyer: { id: 'a' } }]).issues).toEqual([
      { path: [0, 'buyer', 'id'], code: 'custom', message: 'short' },
    ]);
  });

  test('decides about a missing key', () => {
    const read = [Order.parse({ buyer: { id: 'ab' } }), decode(Order, '{"buyer":{"id":"ab"}}')];
    expect(read.map((dto) => ({ ...dto }))).toStrictEqual(
      Array(2).fill({ buyer: { id: 'ab' }, count: 1 }),
    );
    expect(issuesOf(Order, {})).toEqual(['buyer custom']);
    expect(['input', 'output'].map((io) => Order.toJSONSchema({ io }).required)).toEqual([
      ['buyer'],
      ['buyer', 'count'],
    ]);
  });

  test('yields to partial, optional and required', () => {
    expect(Order.partial().parse({})).toEqual({});
    const { fields } = Order;
    const Changed = t.object({
      buyer: fields.buyer.optional(),
      note: fields.note.required(),
      count: fields.count.optional(),
    });
    expect([issuesOf(Changed, {}), Changed.parse({ note: 'a' })]).toEqual([
      ['note required'],
      { note: 'a', count: 1 },
    ]);
  });

  test('decides what is written', () => {
    expect(encode(Order, { buyer: { id: 'ab', hash: 'x' }, note: null })).toBe(
      '{"buyer":{"id":"ab"},"count":1}',
    );
    expect(() => encode(Order, { buyer: { id: 'a' } })).toThrow('buyer.id short');
    expect(encodeRequest(Order, { buyer: { id: 'ab' } })).toBe('{"buyer":{"id":"ab"}}');
  });
});

test.each([Struct, t.object])('the output in a DTO is not transformed again (%#)', (shape) => {
  const cents = z.number().transform((n) => n * 100);
  const Price = shape({ all: t.array(t.from(cents)), inner: t.from(z.object({ n: cents })) });
  const dto = Price.parse({ all: [1], inner: { n: 2 } });
  const json = '{"all":[100],"inner":{"n":200}}';
  expect([
    encode(Price, dto),
    JSON.stringify(dto),
    encode(Price, { all: [1], inner: dto.inner }),
  ]).toEqual([json, json, json]);
});

test.each([
  ['Zod', (refine) => z.string().refine(refine)],
  ['Zod, deeper down', (refine) => z.union([z.int(), z.string().transform(refine)])],
  ['Valibot', (refine) => v.pipeAsync(v.string(), v.checkAsync(refine))],
])('an async schema of %s is an error that says so, and ends no process', async (_, make) => {
  const refine = jest.fn(() => Promise.reject(new Error('down')));
  const parse = () => t.from(make(refine)).parse('a');
  expect(parse).toThrow(/t.from\(\) returned a promise, and must be synchronous/);
  await new Promise(setImmediate);
  expect(refine).toHaveBeenCalledTimes(1);
});

test('the output in a DTO is kept under a derived shape, and not under another schema', () => {
  const cents = () => t.from(z.number().transform((n) => n * 100));
  const Price = Struct({ id: t.int(), n: cents() });
  const dto = Price.parse({ id: 1, n: 2 });
  expect([Price.omit('id'), { n: cents() }].map((shape) => encode(shape, dto))).toEqual([
    '{"n":200}',
    '{"n":20000}',
  ]);
});

test('nothing that is added to its result is written', () => {
  const fields = { user: t.from(z.object({ home: z.object({}) })) };
  const [frozen, open] = [true, false].map((freeze) =>
    t.object(fields, { freeze }).parse({ user: { home: {} } }),
  );
  expect(() => (frozen.user.home.hash = 'x')).toThrow(TypeError);
  open.user.home.hash = 'x';
  expect(encode(fields, open)).toBe('{"user":{"home":{}}}');
});

test('the output is known in an unfrozen DTO, and under a deep patch', () => {
  const cents = z.number().transform((n) => n * 100);
  const fields = { all: t.record(t.string(), t.from(cents)), one: t.from(z.object({ n: cents })) };
  const Price = Struct(fields, { freeze: false });
  const dto = Price.parse({ all: { a: 1 }, one: { n: 2 } });
  expect([Price, Price.partial({ deep: true })].map((shape) => encode(shape, dto))).toEqual(
    Array(2).fill('{"all":{"a":100},"one":{"n":200}}'),
  );
});

test('an instance that it has made is output only in its DTO', () => {
  const Holder = Struct({ link: t.from(z.url().transform((text) => new URL(text))) });
  const dto = Holder.parse({ link: 'https://example.com' });
  expect(encode(Holder, dto)).toBe('{"link":"https://example.com/"}');
  expect(() => encode(Holder, { link: dto.link })).toThrow(/link/);
});

test('an async schema of Zod 3 gets the same error', () => {
  expect(() => t.from(z3.string().refine(() => Promise.resolve(true))).parse('a')).toThrow(
    /must be synchronous/,
  );
});

test('a patch has no default in its schema, and a field may word a missing key', () => {
  const Holder = t.object({
    a: t.from(z.int().default(1)),
    b: t.from(z.int()).messages({ required: 'gone' }),
  });
  expect(
    [Holder, Holder.partial()].map((type) => type.toJSONSchema().properties.a.default),
  ).toEqual([1, undefined]);
  expect(Holder.safeParse({}).issues).toEqual([{ path: ['b'], code: 'required', message: 'gone' }]);
});

test("a refinement's exception is passed on, after one call", () => {
  const refine = jest.fn(() => JSON.parse('{'));
  expect(() => t.from(z.string().refine(refine)).parse('a')).toThrow(SyntaxError);
  expect(refine).toHaveBeenCalledTimes(1);
});

test('gets text as it is, within the limits', () => {
  const Query = t.object({
    a: t.from(z.string()),
    n: t.from(z.coerce.number().optional()).missingIf(''),
  });
  expect(Query.parse({ a: '', n: '' }, TEXT)).toEqual({ a: '' });
  expect(t.from(z.any()).safeParse(chainOf(99)).issues).toMatchObject([{ code: 'too_deep' }]);
});

test('its JSON Schema stands among ours, with its definitions', () => {
  const Node = z.object({
    id: z.uuid(),
    get next() {
      return Node.optional();
    },
  });
  const { properties, $defs } = t.object({ node: t.from(Node) }).toJSONSchema();
  expect(properties.node.properties).toMatchObject({
    id: { format: 'uuid' },
    next: { $ref: '#/$defs/Recursive' },
  });
  expect($defs.Recursive.required).toEqual(['id']);
});

test('one of our own types keeps its secrets', () => {
  expect(encode(t.object({ a: t.from(t.string().secret()) }), { a: 'x' })).toBe('{}');
});

test.each([
  [() => t.from({ parse: String }), /Struct.a needs a Standard Schema/],
  [() => z.string(), /Struct.a is a third-party schema. Wrap it in t.from/],
])('a mistake names its cause (%#)', (make, cause) => {
  expect(() => Struct({ a: make() })).toThrow(DefinitionError);
  expect(() => Struct({ a: make() })).toThrow(cause);
});
