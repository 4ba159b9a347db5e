import { createReadStream } from 'node:fs';
import { PassThrough, Readable, Stream, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { parse as parseDisposition } from 'content-disposition';
import { PassThrough as OldPassThrough } from 'readable-stream';
import { reply, response, t } from 'structgate';
import { z } from 'zod';
import { frameworks } from '../../../support/frameworks';
import { withServer } from '../../../support/sockets';

const BYTES = 'application/octet-stream';
const typed = (type, schema = null) => ({ 200: response(schema, { type }) });
const csv = (name) => new File(['a,b'], name, { type: 'text/csv' });

async function* generate(...items) {
  yield* await Promise.resolve(items);
}

function oldStream() {
  const stream = new Stream();
  setImmediate(() => stream.emit('data', 'ab') && stream.emit('end'));
  return stream;
}

describe.each(frameworks)('$name', ({ validate, openapi, serve, step, setHeader, isKoa }) => {
  test.each([404, 204])('an empty %i has no length of another body', async (status) => {
    const before = step((_req, _holder, res) => res.setHeader('Content-Length', 5000));
    const { headers } = await serve([before, validate({}).handle(() => reply(status))]).http.get(
      '/',
    );
    expect(headers['content-length'] ?? '0').toBe('0');
  });

  test('a page that can be iterated, and has a next page, is data', async () => {
    const page = Object.assign([1], { next: () => undefined });
    await serve([validate({}).handle(() => page)])
      .http.get('/')
      .expect(200, [1]);
  });

  test('the promises of a generator that is not async are awaited', async () => {
    const handler = function* () {
      yield Promise.reject(new Error('down'));
    };
    const app = serve([validate({}).handle(handler)]);
    await app.http.get('/').expect(500);
    expect(app.errors).toMatchObject([{ message: 'down' }]);
  });

  test('a Blob and a stream are as fresh as a Buffer', async () => {
    const statusOf = async (body, tag) => {
      const guard = validate({}).handle(() => reply(200, body, { headers: { ETag: '"a"' } }));
      return (await serve([guard]).http.get('/').set('If-None-Match', tag)).status;
    };
    for (const tag of ['"a"', '"b"']) {
      const bodies = [Buffer.from('a'), new Blob(['a']), generate('a')];
      expect(await Promise.all(bodies.map((body) => statusOf(body, tag)))).toEqual(
        Array(3).fill(tag === '"a"' && !isKoa ? 304 : 200),
      );
    }
  });

  async function responseOf(responses, handler, before = [], method = 'GET') {
    const app = serve([before, validate({}, { responses }).handle(handler)]);
    return withServer(app.listener, async (port) => {
      const sent = await fetch(`http://127.0.0.1:${port}`, { method, redirect: 'manual' });
      const bytes = Buffer.from(await sent.arrayBuffer());
      const header = (name) => sent.headers.get(name);
      const [status, type, cookies] = [
        sent.status,
        header('content-type'),
        sent.headers.getSetCookie(),
      ];
      return { status, type, cookies, header, bytes, text: String(bytes), error: app.errors[0] };
    });
  }

  test.each([
    [undefined, () => Readable.from(['a', '', Buffer.from('b')]), BYTES],
    [undefined, () => new Blob(['ab']).stream(), BYTES],
    [undefined, () => generate('a', new Uint8Array([98])), BYTES],
    [undefined, oldStream, BYTES],
    [undefined, () => Buffer.from('ab'), BYTES],
    [undefined, () => new Uint8Array([97, 98]).buffer, BYTES],
    [undefined, () => new Blob(['ab'], { type: 'image/png' }), 'image/png'],
    [{ 404: null }, () => new Response('ab'), 'text/plain;charset=UTF-8'],
    [
      undefined,
      (_, ...rest) => (setHeader('Content-Type', 'text/csv', ...rest), generate('ab')),
      'text/csv; charset=utf-8',
    ],
    [
      undefined,
      () => reply(200, generate('ab'), { headers: { 'content-type': 'text/csv' } }),
      'text/csv',
    ],
    [typed('text/csv'), () => new Blob(['ab']), 'text/csv'],
    [
      typed('text/csv; header=absent'),
      () => new Blob(['ab'], { type: 'text/csv' }),
      'text/csv; header=absent',
    ],
    [typed(BYTES), () => new File(['ab'], 'a', { type: 'image/png' }), 'image/png'],
    [
      typed('text/csv'),
      () => ({ [Symbol.asyncIterator]: () => generate('ab') }),
      'text/csv; charset=utf-8',
    ],
    [typed('image/svg+xml'), () => generate('ab'), 'image/svg+xml; charset=utf-8'],
    [typed('text/csv'), () => generate(Buffer.from('ab')), 'text/csv'],
    [typed('text/csv'), () => ['a', 'b'].values(), 'text/csv; charset=utf-8'],
    [typed('application/json'), () => Readable.from(['ab']), 'application/json; charset=utf-8'],
  ])('a raw body is sent as it is (%#)', async (responses, handler, type) => {
    expect(await responseOf(responses, handler)).toMatchObject({ status: 200, text: 'ab', type });
  });

  test('data that can be iterated, as a page of an API client can, is still JSON', async () => {
    const page = { data: [1], [Symbol.asyncIterator]: () => generate(1) };
    expect((await responseOf(undefined, () => page)).text).toBe('{"data":[1]}');
  });

  test.each([
    [{ 200: t.unknown() }, () => createReadStream(__filename), /must be data/],
    [{ 200: z.any() }, () => new Response('a'), /must be data/],
    [{ 200: null }, () => new Blob(['a']), /must have no body/],
    [undefined, () => generate({ hash: 'x' }), /neither text nor bytes/],
    [undefined, () => new Writable(), /Cannot pipe/],
    [typed(BYTES), () => new Response('a', { status: 404 }), /404 response is not among/],
    [undefined, () => Response.error(), /status from 200 to 599/],
    [typed('text/csv; charset=iso-8859-1'), () => 'ю', /character that iso-8859-1 cannot/],
    [typed('text/csv; charset=klingon'), () => 'é', /klingon/],
    [undefined, () => reply(200, 1, { headers: { Vary: 'a b' } }), /a b/],
  ])(
    'one that cannot be sent is a 500 that names the cause (%#)',
    async (responses, handler, cause) => {
      const { status, error } = await responseOf(responses, handler);
      expect([status, error.cause.message]).toEqual([500, expect.stringMatching(cause)]);
    },
  );

  test('of a fetched Response, only the status, the type and the body are sent', async () => {
    const headers = { 'Content-Type': 'text/csv', 'Content-Encoding': 'gzip', 'Set-Cookie': 'a=1' };
    const upstream = (_req, res) => res.writeHead(404, headers).end(gzipSync('a,b'));
    await withServer(upstream, async (port) => {
      const sent = await responseOf(undefined, () => fetch(`http://127.0.0.1:${port}`));
      expect(sent).toMatchObject({ status: 404, type: 'text/csv', text: 'a,b', cookies: [] });
    });
    const empty = await responseOf(
      { 200: t.int(), 204: null },
      () => new Response(null, { status: 204 }),
    );
    expect(empty.status).toBe(204);
  });

  test.each([
    [() => csv('отчёт 1.csv'), 'отчёт 1.csv', 'a,b'],
    [() => csv('a"; b=\r\nC: %41\ud800'), 'a"; b=\r\nC: %41\ufffd', 'a,b'],
    [() => csv(''), undefined, 'a,b'],
    [() => reply(200, csv('a'), { filename: '/srv/files/報告.csv' }), '報告.csv', 'a,b'],
    [() => reply(200, generate('a,b'), { filename: 'C:\\files\\é.csv' }), 'é.csv', 'a,b'],
    [() => reply(200, 'a,b', { filename: 'a.csv' }), 'a.csv', 'a,b'],
    [() => reply(200, { a: 1 }, { filename: 'a.json' }), 'a.json', '{"a":1}'],
  ])('a download has its name (%#)', async (handler, filename, text) => {
    const sent = await responseOf(undefined, handler);
    const { type, parameters } = parseDisposition(sent.header('content-disposition'));
    expect([type, parameters.filename, sent.text]).toEqual(['attachment', filename, text]);
  });

  test('a File has its length, also for HEAD, and a header of the reply can show it inline', async () => {
    const inline = () => reply(200, csv('a'), { headers: { 'content-disposition': 'inline' } });
    for (const method of ['GET', 'HEAD']) {
      const { header } = await responseOf(undefined, inline, [], method);
      expect(['length', 'type', 'disposition'].map((name) => header(`content-${name}`))).toEqual([
        '3',
        'text/csv',
        'inline',
      ]);
    }
  });

  test.each([
    [typed('text/csv; charset=windows-1252'), () => 'é€', 'e980'],
    [typed('text/csv;charset="Shift_JIS"'), () => generate('あ', 'a'), '82a061'],
    [typed('text/csv; charset=utf-16'), () => generate('a', 'b'), 'fffe61006200'],
    [
      typed('text/csv'),
      () => reply(200, 'é', { headers: { 'Content-Type': 'text/csv; charset=latin1' } }),
      'e9',
    ],
    [typed('application/json; charset=latin1', t.string()), () => 'é', '22e922'],
    [typed('text/csv; charset=iso-2022-jp'), () => 'a', '61'],
    [typed('text/csv; charset=latin1'), () => Buffer.from('é'), 'c3a9'],
  ])('text is sent in its charset (%#)', async (responses, handler, hex) => {
    expect((await responseOf(responses, handler)).bytes.toString('hex')).toBe(hex);
  });

  test('Set-Cookie and Vary are added to those of middleware, and Location is encoded', async () => {
    const preset = step((_req, _holder, res) =>
      res.setHeader('Set-Cookie', 'csrf=1').setHeader('Vary', 'Origin').setHeader('A', 'old'),
    );
    const responses = { 303: response(null, { headers: { vary: 'Cookie' } }) };
    const headers = {
      'set-cookie': ['a=1', 'b=2'],
      Vary: ['Accept', 'origin'],
      A: 'new',
      location: '/ю %20\r\n',
    };
    const { cookies, header } = await responseOf(
      responses,
      () => reply(303, undefined, { headers }),
      [preset],
    );
    expect([cookies, header('vary'), header('a'), header('location')]).toEqual([
      ['csrf=1', 'a=1', 'b=2'],
      'Origin, Cookie, Accept',
      'new',
      '/%D1%8E%20%20%0D%0A',
    ]);
  });

  test('no body stays none where middleware has set a JSON type', async () => {
    const preset = step((_req, _holder, res) => res.setHeader('Content-Type', 'application/json'));
    expect(await responseOf({ 201: null }, () => undefined, [preset])).toMatchObject({
      status: 201,
      text: '',
    });
  });

  test("a row with a method of a stream, as Sequelize's getReader for an association, is data", async () => {
    const loan = { id: 1, getReader: () => undefined };
    expect((await responseOf({ 200: { id: t.int() } }, () => loan)).text).toBe('{"id":1}');
  });

  test("another package's stream that is destroyed with no error does not look whole", async () => {
    const stream = new OldPassThrough();
    stream.write('a');
    await expect(
      responseOf(undefined, () => (setTimeout(() => stream.destroy(), 20), stream)),
    ).rejects.toThrow('terminated');
  });

  test('a stream of Readable.toWeb can be cancelled at once', async () => {
    const handler = () => reply(304, Readable.toWeb(new PassThrough().end('a')));
    expect((await responseOf(undefined, handler)).status).toBe(304);
  });

  test('a disposition without a name gets the filename', async () => {
    const responses = {
      200: response(null, { type: 'text/csv', headers: { 'content-disposition': 'inline' } }),
    };
    const { header } = await responseOf(responses, () => reply(200, 'a', { filename: 'a.csv' }));
    expect(header('content-disposition')).toBe('inline; filename=a.csv');
  });

  test('the target of a pipe is not closed', async () => {
    const target = new Writable({ write: (_chunk, _encoding, done) => done() });
    const handler = (_, subject, res) =>
      (isKoa ? (subject.body = 'own') : res.send('own')) && new PassThrough().pipe(target);
    expect([(await responseOf(undefined, handler)).text, target.destroyed]).toEqual(['own', false]);
  });

  test('the document describes a file as a string', () => {
    const responses = {
      200: response(null, { type: 'application/pdf' }),
      201: response(t.file(), { type: 'image/png' }),
      202: response(null, { type: 'text/csv' }),
    };
    const { app } = serve([validate({}, { responses }).handle(() => '')]);
    const { paths } = openapi(app, { info: { title: 'a', version: '1' } });
    expect(Object.values(paths['/'].get.responses).map(({ content }) => content)).toEqual([
      { 'application/pdf': { schema: { type: 'string', format: 'binary' } } },
      { 'image/png': { schema: { type: 'string', format: 'binary' } } },
      { 'text/csv': { schema: { type: 'string' } } },
    ]);
  });

  if (!isKoa) return;

  const envelope = (ctx, next) => next().then(() => (ctx.body = { data: ctx.body }));

  test.each([
    { 200: { id: t.int() } },
    typed('application/json; charset=latin1', { id: t.int() }),
    { 200: z.object({ id: z.number() }) },
    undefined,
  ])("an envelope around Koa's body holds its JSON (%#)", async (responses) => {
    expect((await responseOf(responses, () => ({ id: 1 }), [envelope])).text).toBe(
      '{"data":{"id":1}}',
    );
  });

  test("so does one around a rejection in the app's own format", () => {
    const errorBody = { schema: { code: t.int() }, from: ({ status }) => ({ code: status }) };
    return serve([envelope, validate(t.int(), { errorBody })])
      .http.post('/')
      .expect(422, { data: { code: 422 } });
  });

  test('middleware that reads a stream gets its error, and may send something else', async () => {
    async function* failing() {
      yield 'a';
      await Promise.reject(new Error('lost'));
    }
    const caught = [];
    const buffering = async (ctx, next) => {
      await next();
      ctx.body = await ctx.body
        .toArray()
        .catch((error: unknown) => (caught.push(error), (ctx.status = 502), 'sorry'));
    };
    // Koa 2 sends a 500 of its own first.
    expect([500, 502]).toContain((await responseOf(undefined, failing, [buffering])).status);
    expect(caught).toEqual([new Error('lost')]);
  });

  test("middleware finds a file stream's path, and an envelope does not", async () => {
    let path;
    const spy = (ctx, next) => next().then(() => ({ path } = ctx.body));
    const { text } = await responseOf(undefined, () => createReadStream(__filename), [
      envelope,
      spy,
    ]);
    expect([path, text.includes(__filename)]).toEqual([__filename, false]);
  });
});
