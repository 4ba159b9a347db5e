import { Readable } from 'node:stream';
import { DefinitionError, reply, Struct, t } from 'structgate';
import { frameworks } from '../../../support/frameworks';

class User extends Struct({ id: t.int(), pin: t.string().secret() }) {}
const row = { id: 1, pin: '4711', hash: 'x' };
const transformed = t.string().transform((text) => text);

describe.each(frameworks)('$name', ({ createValidate, serve, isKoa }) => {
  async function responseOf(responses, handler, defaults = {}, before = []) {
    const validate = createValidate({ strictResponses: true, ...defaults });
    const app = serve([before, validate({}, { responses }).handle(handler)]);
    const { status, text } = await app.http.get('/');
    return status === 500 ? [status, app.errors[0]?.message ?? text] : [status, text];
  }

  class Masked extends Struct({ meta: transformed, code: transformed.secret() }) {
    toJSON() {
      return { ...super.toJSON(), hasCode: 'code' in this };
    }
  }

  test.each([
    [t.string().default('user'), undefined, '{"field":"user"}', /field is required/],
    [t.string().optional().default('user'), null, '{"field":"user"}', /field is required/],
    [transformed, undefined, '{}', /field is required/],
    [
      t.union([t.object({ role: t.string().default('user') }), t.unknown()]),
      { hash: 'x' },
      '{"field":{"role":"user"}}',
      /field.role is required/,
    ],
    [transformed, [{ a: 1 }], '{"field":[{"a":1}]}', /field is an object .* serialize/],
    [t.custom({ parse: String }), { a: 1 }, '{"field":{"a":1}}', /field is an object/],
    [t.instanceOf(Map), new Map([['a', 1]]), '{"field":{"a":1}}', /field is an object/],
    [
      Masked,
      { meta: { a: 1 } },
      '{"field":{"meta":{"a":1},"hasCode":false}}',
      /field.meta is an object/,
    ],
  ])(
    'what is sent without the option is a 500 that names the field (%#)',
    async (type, field, text, message) => {
      const send = (defaults) => responseOf({ 200: { field: type } }, () => ({ field }), defaults);
      expect(await send({ strictResponses: false })).toEqual([200, text]);
      expect(await send({})).toEqual([500, expect.stringMatching(message)]);
    },
  );

  test.each([
    [transformed, [1, [new Date(0)], null], [1, ['1970-01-01T00:00:00.000Z'], null]],
    [transformed.optional(), undefined, undefined],
    [transformed.serialize(({ a }) => a), { a: 1, b: 2 }, 1],
    [t.object({ inner: transformed }).serialize(({ inner }) => inner.a), { inner: { a: 1 } }, 1],
    [t.custom({ parse: String, serialize: ({ a }) => a }), { a: 1, b: 2 }, 1],
    [t.unknown(), { a: 1 }, { a: 1 }],
    [Masked, { meta: 'a', code: { a: 1 } }, { meta: 'a', hasCode: true }],
    [t.string().isoDateTime(), '2024-01-02 03:04:05.678901+01', '2024-01-02T02:04:05.678Z'],
    [t.string().isoDateTime(), '2024-01-02T03:04:05+01:00', '2024-01-02T03:04:05+01:00'],
    [
      t.union([t.int(), t.string().isoDateTime()]),
      '2024-01-02 03:04:05',
      '2024-01-02T03:04:05.000Z',
    ],
  ])('what a type filters is sent (%#)', async (type, field, sent) => {
    expect(await responseOf({ 200: { field: type } }, () => ({ field }))).toEqual([
      200,
      JSON.stringify({ field: sent }),
    ]);
  });

  test("a plain result is written by the app's lowest 2xx, and is a 500 without one", async () => {
    const defaults = { responses: { 202: null, 201: User } };
    expect(await responseOf({ 404: null }, () => row, defaults)).toEqual([201, '{"id":1}']);
    expect(await responseOf({ 302: null }, () => row)).toEqual([
      500,
      expect.stringContaining('2xx'),
    ]);
    expect(await responseOf({ 302: null }, () => reply(302))).toEqual([302, '']);
  });

  test('an endpoint that declares no success is a mistake, and a guard alone is not', () => {
    for (const responses of [undefined, { 404: null }]) {
      const guard = createValidate({ strictResponses: true })({}, { responses });
      expect(() => guard.handle(() => row)).toThrow(DefinitionError);
    }
    expect(() => createValidate()({}, { strictResponses: 'yes' })).toThrow(DefinitionError);
  });

  if (!isKoa) return;

  test.each([
    (_, ctx) => (Object.assign(ctx.body, row), ctx),
    (_, ctx) => Object.assign(ctx, { body: row }).flushHeaders(),
    () => row,
  ])(
    'data is filtered where middleware has left a body, and after the headers (%#)',
    async (handler) => {
      const preset = (ctx, next) => ((ctx.body = {}), next());
      expect(await responseOf({ 200: User }, handler, {}, [preset])).toEqual([200, '{"id":1}']);
    },
  );

  test.each([
    [{ body: row }, 201, '{"id":1}'],
    [{ status: 404, body: { why: 'gone', ...row } }, 404, '{"why":"gone"}'],
    [{ body: reply(202) }, 202, ''],
    [{ body: { hash: 'x' } }, 500, expect.stringContaining('id is required')],
    [{ body: 'text' }, 200, 'text'],
    [
      {
        type: 'text',
        get body() {
          return Readable.from(['a']);
        },
      },
      200,
      'a',
    ],
  ])("data in Koa's body is the function's result (%#)", async (changes, status, text) => {
    const responses = { 201: User, 202: null, 404: { why: t.string() } };
    expect(await responseOf(responses, (_, ctx) => Object.assign(ctx, changes))).toEqual([
      status,
      text,
    ]);
  });

  test.each([() => undefined, () => Promise.reject(new Error('late'))])(
    'that data is gone where an error handler sets only a status (%#)',
    async (end) => {
      const catcher = (ctx, next) => next().catch(() => (ctx.status = 503));
      const handler = (_, ctx) => ((ctx.body = { hash: 'x' }), end());
      const [status, text] = await responseOf({ 200: User }, handler, {}, [catcher]);
      expect([status, text.includes('hash')]).toEqual([503, false]);
    },
  );
});
