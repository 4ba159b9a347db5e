import { once } from 'node:events';
import { connect } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { encode } from 'iconv-lite';
import { Struct, t } from 'structgate';
import { parseXml } from 'structgate/xml';
import { z } from 'zod';
import { errorsOf, FORM, frameworks, JSON_TYPE, post } from '../../../support/frameworks';
import { deferred, sendRaw, withServer } from '../../../support/sockets';

const Named = Struct({ name: t.string() });
const name = 'Zoë €';
const json = JSON.stringify({ name });
const takingAll = { accepts: ['json', 'form'], parsers: { 'application/xml': parseXml } };

describe.each(frameworks)('$name', ({ validate, serve, step, parsers, isKoa }) => {
  describe.each(Object.entries(parsers))('with the parsers: %s', (_, before) => {
    test.each([
      [JSON_TYPE, json, {}],
      ['Application/JSON; charset="UTF-8"', `\ufeff${json}\r\n`, {}],
      ['application/merge-patch+json', json, {}],
      [JSON_TYPE, gzipSync(json), { 'Content-Encoding': 'gzip' }],
      [FORM, 'name=Zo%C3%AB+%E2%82%AC', {}],
      ['text/xml', `<a><name>${name}</name></a>`, {}],
    ])('reads %s, also for a second guard (%#)', async (type, body, headers) => {
      const app = serve([before, validate(Named, takingAll), validate(Named, takingAll)]);
      await post(app, type, body, headers).expect(204);
      expect(app.dto().body.name).toBe(name);
    });

    test('reads a form with lists, rows, blanks and checkboxes', async () => {
      const ids = [...Array(25).keys()];
      const fields = {
        id: t.array(t.int()),
        rows: t.array(t.object({ n: t.int() })),
        size: t.int().alias('page[size]'),
        agree: t.boolean(),
        age: t.int().nullable(),
        one: t.array(t.int()),
      };
      const app = serve([before, validate({ body: fields }, takingAll)]);
      await post(
        app,
        FORM,
        `id=${ids.join('&id=')}&rows[0][n]=1&rows[1][n]=2&page[size]=5&agree=on&age=&one[]=1`,
      ).expect(204);
      expect(app.dto().body).toEqual({
        id: ids,
        rows: [{ n: 1 }, { n: 2 }],
        size: 5,
        agree: true,
        age: null,
        one: [1],
      });
    });

    test('converts nothing in JSON, on DELETE too', async () => {
      const response = await serve([before, validate({ body: { n: t.int() } })])
        .http.delete('/')
        .send({ n: '1' });
      expect(errorsOf(response)).toEqual(['body n type']);
    });

    test('takes no body for an empty object, or for a missing list', async () => {
      const chunked = ['POST / HTTP/1.1', 'Transfer-Encoding: chunked'];
      const app = serve([before, validate(Named)]);
      expect(errorsOf(await post(app, JSON_TYPE, ''))).toEqual(['body name required']);
      expect((await sendRaw(app.listener, chunked, '0\r\n\r\n')).status).toBe(422);
      expect(
        (await sendRaw(app.listener, [...chunked, `Content-Type: ${JSON_TYPE}`], '0\r\n\r\n'))
          .status,
      ).toBe(422);
      expect(
        errorsOf(await post(serve([before, validate(t.array(Named))]), JSON_TYPE, '')),
      ).toEqual(['body  required']);
    });

    test.each([
      [JSON_TYPE, '{"password":"hunter2",}', {}, 400],
      [JSON_TYPE, 'hunter2', { 'Content-Encoding': 'gzip' }, 400],
      [JSON_TYPE, '{}', { 'Content-Encoding': 'hunter2' }, 415],
      [JSON_TYPE, JSON.stringify({ name: 'x'.repeat(1_100_000) }), {}, 413],
      [FORM, 'a=1&'.repeat(1001), {}, 413],
      [FORM, '{"password":"hunter2"}', {}, 415],
      ['text/hunter2', 'a', {}, 415],
    ])(
      'answers what it cannot read as a problem that quotes nothing (%#)',
      async (type, body, headers, status) => {
        const app = serve([before, validate(t.unknown(), takingAll)], { handlesProblems: true });
        const response = await post(app, type, body, headers)
          .expect(status)
          .expect('Content-Type', 'application/problem+json');
        expect(response.text).not.toContain('hunter2');
      },
    );

    test('names the types that it takes, for JSON that was sent as plain text', async () => {
      const response = await post(serve([before, validate(Named)]), 'text/plain', json).expect(415);
      expect(response.body.detail).toContain(JSON_TYPE);
    });

    test("reads another type as JSON, by JSON's rules, where it is asked to", async () => {
      const guard = () =>
        validate(t.union([t.object({ code: t.union([t.int(), t.string()]) }), t.string()]), {
          parsers: { 'text/plain': 'json' },
        });
      const app = serve([before, guard(), guard()], { handlesProblems: true });
      await post(app, 'text/plain;charset=UTF-8', '{"code":"007"}').expect(204);
      await post(app, 'text/plain', '"007"').expect(204);
      expect(app.seen.map(({ dto }) => dto.body)).toEqual([{ code: '007' }, '007']);
      await post(app, 'text/plain', '{').expect(400);
    });

    test.each([
      ['deflate', deflateSync(json, { dictionary: Buffer.from('name') })],
      ['deflate', deflateSync(json).subarray(0, -6)],
      ['gzip', gzipSync(json).fill(0, 12)],
      ['br', Buffer.from([0x8b, 0xff, 0xff, 0xff])],
      ['br', Buffer.from([0x11, 0, 0, 0])],
    ])('bad %s data is never a 500 (%#)', async (encoding, bytes) => {
      const app = serve([before, validate(Named)], { handlesProblems: true });
      const { status } = await post(app, JSON_TYPE, bytes, { 'Content-Encoding': encoding });
      // Express 4's parsers have no brotli.
      expect(encoding === 'br' ? [400, 415] : [400]).toContain(status);
    });

    test('an optional foreign schema takes no body, and a required one names its fields', async () => {
      const schema = z.object({ name: z.string() });
      const app = serve([before, validate(schema.optional())]);
      await app.http.post('/').expect(204);
      expect(app.dto()).toStrictEqual({});
      expect(errorsOf(await post(app, JSON_TYPE, '{}'))).toEqual(['body name custom']);
      expect(errorsOf(await serve([before, validate(schema)]).http.post('/'))).toEqual([
        'body name custom',
      ]);
    });

    test('reads a form that is nested deeper than its parser goes', async () => {
      const app = serve([before, validate(t.unknown(), takingAll)]);
      await post(app, FORM, 'a[b][c][d][e][f][g][h]=1').expect(204);
      expect(app.dto().body.a.b.c.d.e.f.g.h).toBe('1');
    });

    test("holds the route's own accepts and maxBodyBytes", async () => {
      await post(serve([before, validate(Named, { accepts: ['json'] })]), FORM, 'name=a').expect(
        415,
      );
      const small = serve([before, validate(Named, { maxBodyBytes: 12 })]);
      await post(small, JSON_TYPE, '{"name":"a"}').expect(204);
      expect((await post(small, JSON_TYPE, '{"name":"ab"}')).body.detail).toBe(
        'The body is larger than 12 bytes.',
      );
    });
  });

  test.each([
    [JSON_TYPE, encode(json, 'utf-16le', { addBOM: true }), {}],
    [`${JSON_TYPE}; charset=utf-8`, encode(json, 'utf-16be', { addBOM: true }), {}],
    [`${JSON_TYPE}; charset=utf-16`, encode(json, 'utf-16be'), {}],
    [JSON_TYPE, encode(json, 'utf-16le'), {}],
    [JSON_TYPE, encode(json, 'utf-32le', { addBOM: true }), {}],
    [`${JSON_TYPE};charset=ISO-8859-1;`, encode(json, 'windows-1252'), {}],
    [`${JSON_TYPE}; charset=iso-8859-15`, encode(json, 'iso-8859-15'), {}],
    [JSON_TYPE, deflateSync(json), { 'Content-Encoding': 'deflate' }],
    [JSON_TYPE, deflateRawSync(json), { 'Content-Encoding': 'Deflate' }],
    [JSON_TYPE, brotliCompressSync(json), { 'Content-Encoding': 'br' }],
    [`${FORM}; charset=windows-1252`, 'name=Zo%EB+%80\r\n', {}],
    [FORM, `name=${name}`, {}],
    [
      'application/atom+xml',
      encode(`<?xml version="1.0" encoding="windows-1252"?><a name="${name}"/>`, 'windows-1252'),
      {},
    ],
    ['application/xml', `<?xml version="1.0" encoding="utf-16"?><a name="${name}"/>`, {}],
  ])('decodes %s itself (%#)', async (type, body, headers) => {
    const app = serve([validate(Named, takingAll)]);
    await post(app, type, body, headers).expect(204);
    expect(app.dto().body.name).toBe(name);
  });

  test('joins the bytes of a Shift_JIS form before it decodes them', async () => {
    const app = serve([validate(Named, takingAll)]);
    await post(app, `${FORM}; charset=Shift_JIS`, 'name=%83A').expect(204);
    expect(app.dto().body.name).toBe('ア');
  });

  test.each([
    [JSON_TYPE, encode(json, 'latin1'), {}, 400, /UTF-8/],
    [`${JSON_TYPE}; charset=us-ascii`, json, {}, 400, /ASCII/],
    [JSON_TYPE, encode(`${json} `, 'utf-16le').subarray(0, -1), {}, 400, /UTF-16/],
    [`${JSON_TYPE}; charset=utf-7`, '{}', {}, 415, /charset/],
    [`${JSON_TYPE}; charset=constructor`, '{}', {}, 415, /charset/],
    [JSON_TYPE, gzipSync(json).subarray(0, -9), { 'Content-Encoding': 'gzip' }, 400, /gzip/],
    [
      JSON_TYPE,
      brotliCompressSync(' '.repeat(2_000_000)),
      { 'Content-Encoding': 'br' },
      413,
      /1048576 bytes/,
    ],
    [FORM, 'name=Zo%EB', {}, 400, /UTF-8/],
    ['application/xml', '<a><b></a>', {}, 400, /XML/],
    ['application/xml', '<!DOCTYPE a><a/>', {}, 400, /DOCTYPE/],
    [
      'nonsense',
      '{}',
      {},
      415,
      /Content-Type.*application\/json, application\/x-www-form-urlencoded, application\/xml/,
    ],
    ['multipart/form-data; boundary=b', '--b--', {}, 415, /multipart/],
  ])('names why it cannot read %s (%#)', async (type, body, headers, status, cause) => {
    const response = await post(serve([validate(Named, takingAll)]), type, body, headers).expect(
      status,
    );
    expect(response.body).toEqual({
      type: 'about:blank',
      title: expect.any(String),
      status,
      detail: expect.stringMatching(cause),
    });
  });

  test("reads a form only when it is asked to, or when the app's parser has", async () => {
    await post(serve([validate(Named)]), FORM, 'name=a').expect(415);
    await post(serve([parsers.usual, validate(Named)]), FORM, 'name=a').expect(204);
  });

  test('a parser of its own gives text, and its errors are a 400', async () => {
    const csv = (text) => (text.includes('!') ? JSON.parse(text) : text.split(','));
    const app = serve([validate(t.array(t.int()), { parsers: { 'Text/CSV': csv } })]);
    await post(app, 'text/csv', '1,2').expect(204);
    expect(app.dto().body).toEqual([1, 2]);
    expect((await post(app, 'text/csv', 'hunter2!').expect(400)).text).not.toContain('hunter2');
  });

  test('a header may be named like a member of every object', async () => {
    const app = serve([validate({ headers: { a: t.array(t.int()) } })]);
    const head = ['GET / HTTP/1.1', 'constructor: 1', '__proto__: 1', 'a: 1', 'a: 2'];
    expect([(await sendRaw(app.listener, head)).status, app.dto().headers]).toEqual([
      204,
      { a: [1, 2] },
    ]);
  });

  test("plain text from the app's parser is a string", async () => {
    const app = serve([parsers.text ?? parsers['koa-body'], validate(t.string().trim())]);
    await post(app, 'text/plain', ' a ').expect(204);
    expect(app.dto().body).toBe('a');
  });

  test('a later parser still finds the body', async () => {
    const app = serve([validate(Named), parsers.usual]);
    await post(app, JSON_TYPE, json).expect(204);
    expect(app.seen[0].body).toEqual({ name });
  });

  test('a JSON string is read once', async () => {
    for (const before of isKoa
      ? [parsers.none]
      : [parsers.none, parsers.flat, parsers.text, parsers.raw]) {
      const app = serve([before, validate(t.string()), validate(t.string())]);
      await post(app, JSON_TYPE, '"12"').expect(204);
      expect(app.dto().body).toBe('12');
    }
  });

  test('reads a chunked body, and stops one that passes the limit', async () => {
    const app = serve([validate(Named, { maxBodyBytes: 12 })]);
    const head = ['POST / HTTP/1.1', 'Transfer-Encoding: chunked', `Content-Type: ${JSON_TYPE}`];
    expect(
      (await sendRaw(app.listener, head, '7\r\n{"name"\r\n5\r\n:"a"}\r\n0\r\n\r\n')).status,
    ).toBe(204);
    expect((await sendRaw(app.listener, head, 'd\r\n{"name":"ab"}\r\n')).status).toBe(413);
  });

  test.each([
    ['before', 0],
    ['while', 1],
  ])('calls no handler if the client hangs up %s it reads', async (_, isEarly) => {
    const guard = validate(t.unknown(), { onError: (problem) => refused.resolve(problem) });
    const [arrived, refused] = [deferred(), deferred()];
    const wait = step((req) => {
      arrived.resolve();
      return isEarly || new Promise((resolve) => req.on('close', resolve));
    });
    const app = serve([wait, guard]);
    const problem = await withServer(app.listener, async (port) => {
      const socket = connect(port, '127.0.0.1');
      socket.write(
        `POST / HTTP/1.1\r\nHost: test\r\nContent-Type: ${JSON_TYPE}\r\nContent-Length: 9\r\n\r\n1`,
      );
      await arrived.promise;
      socket.destroy();
      return refused.promise;
    });
    expect([problem.status, app.seen]).toEqual([400, []]);
  });

  test('uses a body that the host has set, without waiting for the stream', async () => {
    const app = serve([
      step((req) => (req.body = { name })),
      validate(Named, { accepts: ['json'] }),
    ]);
    await app.http.post('/').expect(204);
    await sendRaw(app.listener, [
      'POST / HTTP/1.1',
      `Content-Type: ${JSON_TYPE}`,
      'Content-Length: 50',
    ]);
    expect(app.seen.map(({ dto }) => dto.body.name)).toEqual([name, name]);
  });

  test("a stream that other middleware has used up is the server's fault", async () => {
    const app = serve([step((req) => once(req.resume(), 'end')), validate(Named)]);
    await post(app, JSON_TYPE, json).expect(500);
    expect(app.errors[0].message).toMatch(/has read the request stream/);
  });
});
