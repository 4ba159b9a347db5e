import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { DefinitionError, reply, response, Struct, t } from 'structgate';
import { z } from 'zod';
import { frameworks } from '../../../support/frameworks';

class User extends Struct({ id: t.int(), pin: t.string().secret() }) {}
const row = { id: 1, pin: '4711', hash: 'x' };
const JSON_UTF8 = 'application/json; charset=utf-8';

describe.each(frameworks)('$name', ({ validate, createValidate, dtoOf, openapi, serve, isKoa }) => {
  async function answerOf(responses, handler, make = validate) {
    const app = serve([make({}, { responses }).handle(handler)]);
    const sent = await app.http
      .get('/')
      .buffer()
      .parse((res, done) => {
        const chunks = [];
        res
          .on('data', (chunk) => chunks.push(chunk))
          .on('end', () => done(null, Buffer.concat(chunks).toString()));
      });
    expect(app.seen).toEqual([]);
    return { status: sent.status, text: sent.body, headers: sent.headers, error: app.errors[0] };
  }

  test.each([
    [{ 202: null, 201: User }, () => row, 201, '{"id":1}', JSON_UTF8],
    [
      { 201: User, 409: { field: t.string() } },
      () => reply(409, { field: 'a', sql: 'x' }),
      409,
      '{"field":"a"}',
      JSON_UTF8,
    ],
    [{ 200: t.string() }, () => Promise.resolve('a'), 200, '"a"', JSON_UTF8],
    [{ 200: t.struct(User).nullable() }, () => null, 200, 'null', JSON_UTF8],
    [
      { 200: z.object({ id: z.number().transform(String) }) },
      () => row,
      200,
      '{"id":"1"}',
      JSON_UTF8,
    ],
    [{ 204: null }, () => undefined, 204, '', undefined],
    [{ 200: User, 202: null }, () => reply(202), 202, '', undefined],
    [{ 404: null }, () => row, 200, JSON.stringify(row), JSON_UTF8],
    [undefined, () => 'a', 200, '"a"', JSON_UTF8],
    [undefined, () => undefined, 204, '', undefined],
    [undefined, () => reply(418, [1]), 418, '[1]', JSON_UTF8],
    [
      { 200: response(null, { type: 'text/csv' }) },
      () => '<a>,é',
      200,
      '<a>,é',
      'text/csv; charset=utf-8',
    ],
    [
      { 200: response(null, { type: 'image/png' }) },
      () => new Uint8Array([97, 98]).subarray(1),
      200,
      'b',
      'image/png',
    ],
    [
      { 200: response(null, { type: 'image/png' }) },
      () => Readable.from(['a', 'b']),
      200,
      'ab',
      'image/png',
    ],
    [{ 200: response(null, { type: 'image/png' }) }, () => Readable.from([]), 200, '', 'image/png'],
    [
      { 200: response(null, { type: 'image/png' }) },
      () => new Blob(['ab']).stream(),
      200,
      'ab',
      'image/png',
    ],
    [
      { 200: response(User, { type: 'application/vnd.user+json' }) },
      () => row,
      200,
      '{"id":1}',
      'application/vnd.user+json; charset=utf-8',
    ],
  ])(
    'answers with what its function returns (%#)',
    async (responses, handler, status, text, type) => {
      const answer = await answerOf(responses, handler);
      expect([answer.status, answer.text, answer.headers['content-type']]).toEqual([
        status,
        text,
        type,
      ]);
    },
  );

  test('sends the headers of the response and of the reply', async () => {
    const responses = {
      201: response(User, { headers: { 'Cache-Control': 'no-store', Location: t.string() } }),
    };
    const { headers } = await answerOf(responses, () =>
      reply(201, row, {
        headers: { Location: '/1', 'Retry-After': 3, 'Set-Cookie': ['a=1', 'b=2'] },
      }),
    );
    expect(headers).toMatchObject({
      'cache-control': 'no-store',
      location: '/1',
      'retry-after': '3',
      'set-cookie': ['a=1', 'b=2'],
    });
  });

  test.each([
    [{ 200: User }, () => ({ id: 'hunter2' }), /200 response: id must be an integer/],
    [{ 200: User }, () => undefined, /200 response: is required/],
    [{ 200: User }, () => reply(404, 'hunter2'), /404 response is not among/],
    [{ 204: null }, () => 'hunter2', /204 response must have no body/],
    [
      { 200: t.record(t.string(), t.int()) },
      () => ({ hunter2: 'a' }),
      /200 response: hunter2 must be/,
    ],
    [{ 200: z.object({ id: z.number('hunter2') }) }, () => ({}), /200 response: id/],
    [
      { 200: response(null, { type: 'text/csv' }) },
      () => ['hunter2'],
      /200 response must be a string, bytes or a stream/,
    ],
    [
      { 200: response(null, { type: 'text/csv' }) },
      () => createReadStream('no such file'),
      /ENOENT/,
    ],
    [
      { 200: User },
      () => reply(200, row, { headers: { A: 'hunter2', B: 'a\r\nC: d' } }),
      /Invalid character/,
    ],
    [undefined, () => 5n, /BigInt/],
  ])(
    'a value that does not fit is a 500 with its cause, and nothing of it is sent (%#)',
    async (responses, handler, cause) => {
      const { error, ...answer } = await answerOf(responses, handler);
      expect([answer.status, error.cause.message]).toEqual([500, expect.stringMatching(cause)]);
      expect(JSON.stringify(answer)).not.toContain('hunter2');
    },
  );

  test.each([
    [Object.assign(new Error('gone'), { status: 410 }), 410],
    [undefined, 500],
    ['route', 500],
  ])('a rejection with %p goes to the error handling', async (reason, status) => {
    expect((await answerOf(undefined, () => Promise.reject(reason as Error))).status).toBe(status);
  });

  test('a function may answer by itself, at once or later', async () => {
    const handlers = isKoa
      ? [
          (_, ctx) => void (ctx.body = 'own'),
          (_, ctx) => Object.assign(ctx, { body: 'own' }),
          (_, ctx) =>
            void setImmediate(() => ctx.res.writeHead(200).end('own'), (ctx.respond = false)),
        ]
      : [
          (_, _req, res) => void res.send('own'),
          (_, _req, res) => (setImmediate(() => res.send('own')), res),
        ];
    for (const handler of handlers) {
      expect(await answerOf({ 201: User }, handler)).toMatchObject({
        status: 200,
        text: 'own',
        error: undefined,
      });
    }
  });

  test("the app's responses merge by status, and give no status to a plain value", async () => {
    const make = createValidate({ responses: { 200: User, 401: { why: t.string() }, 404: null } });
    const own = { 404: { id: t.int() } };
    const texts = [];
    for (const result of [reply(401, { why: 'a', more: 1 }), reply(404, row), [1]]) {
      texts.push((await answerOf(own, () => result, make)).text);
    }
    expect(texts).toEqual(['{"why":"a"}', '{"id":1}', '[1]']);
  });

  test("the function gets this guard's DTOs and the context, and only for a valid request", async () => {
    const calls = [];
    const guard = validate(
      { query: { n: t.int() } },
      {
        context: () => ({ size: 7 }),
        responses: { 200: { size: t.int().default(({ context }) => context.size) } },
      },
    );
    const endpoint = guard.handle((input, subject) => {
      calls.push([input, dtoOf(subject, guard), dtoOf(subject, endpoint)]);
      return {};
    });
    const app = serve([validate({ headers: {} }), endpoint]);
    await app.http.get('/').expect(422);
    await app.http.get('/?n=1').expect(200, { size: 7 });
    const dtos = { query: { n: 1 } };
    expect(calls).toEqual([[{ ...dtos, context: { size: 7 } }, dtos, dtos]]);
  });

  test('its responses are in the document', () => {
    const responses = {
      200: response(t.string(), {
        description: 'All',
        type: 'text/csv',
        headers: { ETag: t.string() },
      }),
      404: null,
    };
    const { app } = serve([validate({}, { responses }).handle(() => '')]);
    expect(openapi(app, { info: { title: 'a', version: '1' } }).paths['/'].get.responses).toEqual({
      200: {
        description: 'All',
        headers: { ETag: { schema: { type: 'string' } } },
        content: { 'text/csv': { schema: { type: 'string' } } },
      },
      404: { description: 'Not Found' },
    });
  });

  test.each([
    () => validate({}).handle('get'),
    () => reply(99),
    () => reply(200, 1, { header: {} }),
    () => response(User, { type: 'csv' }),
    () => response(User, { headers: { a: 1 } }),
  ])('a wrong argument is a mistake (%#)', (act) => {
    expect(act).toThrow(DefinitionError);
  });
});
