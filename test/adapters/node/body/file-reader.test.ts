import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { t } from 'structgate';
import { errorsOf, FORM, frameworks, JSON_TYPE, post } from '../../../support/frameworks';
import { viaLambda } from '../../../support/hosts';
import { MULTIPART } from '../../../support/multipart';
import { scratchFolder } from '../../../support/scratch';
import { until, withServer } from '../../../support/sockets';

const scratch = scratchFolder(tmpdir());
const PNG = 'image/png';
const BYTES = Buffer.from([0x89, 0x50, 0xff, 0]);
const Image = t.file().maxSize(4).mime(['image/*']);

describe.each(frameworks)('$name', ({ validate, serve, step, parsers }) => {
  const outcomeOf = (app, response) =>
    response.status === 204 ? app.dto().body : (errorsOf(response) ?? response.status);
  const read = async (guards, ...sent) => {
    const app = serve([guards].flat());
    return outcomeOf(app, await post(app, ...sent));
  };

  test.each(Object.keys(parsers).filter((name) => name !== 'text'))(
    'the bytes are the file, behind the parsers %s',
    async (name) => {
      expect(await read([parsers[name], validate(Image)].flat(), PNG, BYTES)).toEqual({
        name: '',
        type: PNG,
        size: 4,
        buffer: BYTES,
      });
    },
  );

  test.each([
    ['attachment; filename="../a b.png"', 'a b.png'],
    ["inline; filename*=UTF-8''%E4%BD%8F.png", '住.png'],
    ['filename=a.png', 'a.png'],
    ['attachment', ''],
  ])('Content-Disposition: %s names it %j', async (header, name) => {
    const file = await read(validate(Image), PNG, BYTES, { 'Content-Disposition': header });
    expect(file.name).toBe(name);
  });

  test.each([
    ['too large a file', Image, {}, [PNG, '12345'], ['body  too_big']],
    ['another type', Image, {}, ['application/pdf', '1'], ['body  format']],
    ['no body', Image, {}, [PNG, ''], ['body  required']],
    ['no body where it is optional', Image.optional(), {}, [PNG, ''], undefined],
    ['too large a request', t.file(), { uploads: { maxBytes: 3 } }, [PNG, BYTES], 413],
    ['a compressed body', Image, {}, [PNG, BYTES, { 'Content-Encoding': 'gzip' }], 415],
  ])('%s', async (_, schema, options, sent, expected) => {
    expect(await read(validate(schema, options), ...sent)).toEqual(expected);
  });

  test('a file of no bytes that has a name is a file', async () => {
    const named = { 'Content-Disposition': 'attachment; filename=a' };
    expect(await read(validate(Image), PNG, '', named)).toMatchObject({ name: 'a', size: 0 });
  });

  test.each(['text/plain', 'TEXT/plain; charset=utf-8', FORM, MULTIPART])(
    'a POST of %s needs a mime that lists it exactly, and a PUT does not',
    async (type) => {
      const essence = type.split(';')[0].toLowerCase();
      for (const schema of [t.file(), t.file().mime(['*/*', 'text/*'])]) {
        expect(await read(validate(schema), type, 'a=1')).toBe(415);
      }
      expect((await read(validate(t.file().mime([essence])), type, 'a=1')).size).toBe(3);
      await serve([validate(t.file())])
        .http.put('/')
        .set('Content-Type', type)
        .send('a=1')
        .expect(204);
    },
  );

  test('a body with no type is a 415 in a POST, and bytes in a PUT', async () => {
    const app = serve([validate(t.file())]);
    const statuses = await withServer(app.listener, (port) =>
      Promise.all(
        ['POST', 'PUT'].map(
          async (method) =>
            (await fetch(`http://127.0.0.1:${port}`, { method, body: BYTES })).status,
        ),
      ),
    );
    expect([statuses, app.dto().body.type]).toEqual([[415, 204], 'application/octet-stream']);
  });

  test('JSON is a file like any other, but not once a parser has turned it into data', async () => {
    const forged = '{"name":"a","type":"image/png","size":1,"path":"/a"}';
    expect(await read(validate(t.file()), JSON_TYPE, forged)).toEqual({
      name: '',
      type: JSON_TYPE,
      size: forged.length,
      buffer: Buffer.from(forged),
    });
    const app = serve([parsers.usual, validate(t.file())]);
    await post(app, JSON_TYPE, forged).expect(500);
    expect(app.errors[0].message).toMatch(/turned them into data/);
    expect(await read([parsers.usual, validate(Image)].flat(), JSON_TYPE, forged)).toEqual([
      'body  format',
    ]);
  });

  test('a later guard and a later parser find it read', async () => {
    const guards = [validate(t.file()), parsers.usual, validate(t.file().maxSize(2))].flat();
    expect((await read(guards, JSON_TYPE, '{}')).buffer).toEqual(Buffer.from('{}'));
  });

  test("verify gets its bytes, within the upload's limit", async () => {
    const large = Buffer.alloc(2_000_000, 1);
    const guard = validate(t.file(), { verify: (bytes) => bytes.equals(large) });
    expect((await read(guard, PNG, large)).size).toBe(large.length);
    expect(await read(guard, PNG, BYTES)).toBe(403);
  });

  test('reads a body that a host has kept', async () => {
    const app = serve([validate(Image)]);
    await viaLambda(app, { 'content-type': PNG }, 'abc');
    expect(app.dto().body.buffer).toEqual(Buffer.from('abc'));
  });

  test('streams to dir, and is removed after a response, a rejection and an abort', async () => {
    const dir = mkdtempSync(join(scratch, 'dir-'));
    const stored = () => readdirSync(dir).map((name) => readFileSync(join(dir, name)));
    let seen;
    const guard = validate(t.file().maxSize(3_000_000), { uploads: { dir } });
    const app = serve([guard, step(() => (seen = stored()))]);
    const content = Buffer.alloc(3_000_000, 'abcdefg');
    await post(app, PNG, content).expect(204);
    expect([seen.length, seen[0].equals(content), app.dto().body.buffer]).toEqual([
      1,
      true,
      undefined,
    ]);
    await until(() => readdirSync(dir).length === 0);

    await post(app, PNG, Buffer.alloc(3_000_001)).expect(422);
    expect(stored()).toEqual([]);

    await withServer(app.listener, async (port) => {
      const socket = connect(port, '127.0.0.1').resume();
      socket.write(`PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nabc`);
      await until(() => readdirSync(dir).length === 1);
      await once(socket.destroy(), 'close');
      await until(() => readdirSync(dir).length === 0);
    });
    expect(app.seen).toHaveLength(1);
  });
});
