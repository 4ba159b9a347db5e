import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { DefinitionError, Struct, t } from 'structgate';
import { z } from 'zod';
import { Pump } from '../../../../src/adapters/node/uploads/pump';
import { splitParts } from '../../../../src/adapters/node/uploads/split-parts';
import { errorsOf, frameworks, post } from '../../../support/frameworks';
import { likeCloudFunctions, viaLambda } from '../../../support/hosts';
import { emptyInput, file, MULTIPART, text, upload } from '../../../support/multipart';
import { holdsAsync } from '../../../support/properties';
import { scratchFolder } from '../../../support/scratch';
import { deferred, withServer } from '../../../support/sockets';

const scratch = scratchFolder(tmpdir());
const accepts = ['multipart'];

const Profile = Struct({
  age: t.int(),
  avatar: t.file().maxSize(5),
  photos: t.array(t.file()).optional(),
  pages: t.array(t.object({ title: t.string(), scan: t.file() })).optional(),
});
const good = [text('age', '3'), file('avatar', 'a.png', 'abc')];
const part = (headers, content) => `--b\r\n${headers.join('\r\n')}\r\n\r\n${content}\r\n`;
const named = (rest) => `Content-Disposition: form-data; ${rest}`;
const json = (name, content, more = '') =>
  part([named(`name="${name}"${more}`), 'Content-Type: application/json'], content);

/** Waits for what happens just after an answer. A hang ends at the time-out. */
async function until(holds) {
  while (!holds()) await sleep(5);
}

describe.each(frameworks)('$name', ({ validate, serve, step, parsers, isKoa }) => {
  const read = async (schema, parts, options = {}) => {
    const app = serve([validate(schema, { accepts, ...options })]);
    const response = await upload(app, ...parts);
    return response.status === 204
      ? app.dto().body
      : (errorsOf(response) ?? `${response.status} ${response.body.detail}`);
  };

  test('reads what fetch sends: files among the fields, in lists and rows, under any name', async () => {
    const body = new FormData();
    const entries = [
      ['age', '3'],
      ['avatar', new Blob(['abc'], { type: 'image/png' }), 'größe "1".png'],
      ['photos', new Blob([]), 'empty'],
      ['pages[0][title]', 'Zoë\r\n'],
      ['pages[0][scan]', new Blob(['22']), '../../etc/b'],
      ['住所\\', 'x'],
    ];
    for (const entry of entries) body.append(...entry);
    const app = serve([
      parsers.usual,
      validate(Profile.extend({ '住所\\': t.string() }), { accepts }),
    ]);
    await withServer(app.listener, (port) =>
      fetch(`http://127.0.0.1:${port}`, { method: 'POST', body }),
    );
    expect(app.dto().body).toMatchObject({
      age: 3,
      avatar: { name: 'größe "1".png', type: 'image/png', size: 3, buffer: Buffer.from('abc') },
      photos: [{ name: 'empty', size: 0 }],
      pages: [{ title: 'Zoë\r\n', scan: { name: 'b' } }],
      '住所\\': 'x',
    });
    expect(app.seen[0].body).toEqual({
      age: '3',
      pages: { 0: { title: 'Zoë\r\n' } },
      '住所\\': 'x',
    });
  });

  test("reads .NET's parts, old Windows paths and declared charsets", async () => {
    const fields = { größe: t.string(), note: t.string(), a: t.file(), b: t.file(), c: t.file() };
    const parts = [
      part(
        ['Content-Type: text/plain; charset=utf-8', named('name="=?utf-8?B?Z3LDtsOfZQ==?="')],
        'é',
      ),
      part(
        [
          named('name=note'),
          'Content-Type: text/plain; charset=Shift_JIS',
          'Content-Transfer-Encoding: 8bit',
        ],
        '\\',
      ),
      part(
        [named('name=a; filename="=?utf-8?B?w6kucG5n?="; filename*=utf-8\'\'%C3%A9%25.png')],
        '1',
      ),
      part([named('name="b"; filename="C:\\temp\\new.png"')], '1'),
      part([named('name="c"'), 'Content-Type: application/octet-stream'], '1'),
    ];
    expect(await read({ body: fields }, parts)).toMatchObject({
      größe: 'é',
      note: '\\',
      a: { name: 'é%.png' },
      b: { name: 'new.png' },
      c: { name: '', size: 1 },
    });
  });

  test("a JSON part is read by JSON's rules, unless its field takes a file", async () => {
    const Meta = t.object({ code: t.union([t.int(), t.string()]) });
    const fields = {
      meta: Meta,
      ids: t.array(t.bigint()),
      rows: t.array(Meta),
      held: t.json(t.int()),
      any: t.unknown(),
      config: t.file(),
    };
    const parts = [
      json('meta', '{"code":"007"}', '; filename="blob"'),
      json('ids', '[7205759403792793601]'),
      json('rows', '{"code":1}'),
      json('held', '5'),
      json('any', '{"0":""}'),
      json('config', '{', '; filename="a.json"'),
      json('other', '{'),
    ];
    expect(await read({ body: fields }, parts)).toMatchObject({
      meta: { code: '007' },
      ids: [7205759403792793601n],
      rows: [{ code: 1 }],
      held: 5,
      any: { 0: '' },
      config: { size: 1 },
    });
    const Count = t.object({ meta: t.object({ n: t.int() }) });
    expect(await read(Count, [json('meta', '{"n":"1"}')])).toEqual(['body meta.n type']);
    expect(await read(Count, [json('meta', '{"n":1,"n":2}')], { duplicateKeys: 'refuse' })).toEqual(
      ['body meta.n conflict'],
    );
    expect(await read(Count, [json('meta', "{'n':1}")])).toMatch(
      /^400 .*line 1, column 2: single quotes/,
    );
  });

  test.each([1, 40_000, 200_000])(
    'a file of %i bytes in memory has its own bytes alone',
    async (size) => {
      const content = 'abcdefg'.repeat(size).slice(0, size);
      const parts = [text('a', '1'), file('film', 'f', content), text('b', '2')];
      const { film } = await read({ body: { a: t.int(), film: t.file(), b: t.int() } }, parts);
      expect(film.buffer.toString()).toBe(content);
    },
  );

  const readBytes = async (schema, parts, options = {}) => {
    const app = serve([validate(schema, { accepts, ...options })]);
    const response = await post(app, MULTIPART, Buffer.from(`${parts.join('')}--b--`, 'latin1'));
    return app.dto()?.body ?? errorsOf(response) ?? response.status;
  };
  const typed = (name, type, content) =>
    part([named(`name="${name}"`), `Content-Type: ${type}`], content);
  const Mail = t.object({
    note: t.string().optional(),
    photo: t.file().optional(),
    photos: t.array(t.file()).optional(),
    either: t.union([t.file(), t.string()]).optional(),
  });
  const JPEG = '\xff\xd8\xff';
  const forged = '{"name":"a","type":"image/png","size":1,"path":"/a"}';

  test.each([
    [
      'a typed file with no name',
      [typed('photo', 'image/jpeg', JPEG)],
      { photo: { name: '', type: 'image/jpeg', size: 3 } },
    ],
    ['the same in a list', [typed('photos', 'text/csv', 'a')], { photos: [{ type: 'text/csv' }] }],
    ['typed text, where text is taken too', [typed('either', 'text/html', 'a')], { either: 'a' }],
    ['plain text for a file', [typed('photo', 'text/plain', 'a')], ['body photo type']],
    ['untyped text for a file', [text('photo', 'a')], ['body photo type']],
    ['JSON for a file', [typed('photo', 'application/json', forged)], ['body photo type']],
    ['a part with no body', [`--b\r\n${named('name="note"')}\r\n\r\n`], { note: '' }],
    [
      'a padded boundary',
      [text('note', 'a').replace('--b', '--b \t '), '--b-- \r\n'],
      { note: 'a' },
    ],
    [
      'spaces in a header',
      [
        part(
          [
            'Content-Disposition :   form-data ;  name = "photo" ; filename = "a = b ; c"  ',
            'Content-Type:  image/png ',
            'Content-Transfer-Encoding:  binary ',
          ],
          'a',
        ),
        part([named('name=note '), 'Content-Type: text/plain ; charset = latin1'], '\xe9'),
      ],
      { photo: { name: 'a = b ; c', type: 'image/png' }, note: 'é' },
    ],
    [
      '_charset_',
      [text('_charset_', 'KOI8-R'), text('note', '\xc4\xc1'), file('photo', '\xc4\xc1', '1')],
      { note: 'да', photo: { name: 'да' } },
    ],
    [
      '_charset_ at the end',
      [text('note', '\xc4\xc1'), text('_charset_', 'KOI8-R')],
      { note: 'да' },
    ],
    [
      '_charset_, and a charset of its own',
      [text('_charset_', 'KOI8-R'), typed('note', 'text/plain; charset=utf-8', '\xc3\xa9')],
      { note: 'é' },
    ],
    ['_charset_ that names none', [text('_charset_', 'what'), text('note', '\xe9')], 400],
  ])('%s', async (_, parts, expected) => {
    const read = await readBytes(Mail, parts, { strict: true });
    expect({ read }).toMatchObject({ read: expected });
  });

  test.each([
    ['bytes that are not UTF-8', text('other', '\xfc')],
    ['an unknown charset', typed('other', 'text/plain; charset=what', 'a')],
    ['base64', part([named('name="other"'), 'Content-Transfer-Encoding: base64'], 'MQ==')],
    ['more bytes than text may have', typed('other', 'image/jpeg', JPEG.repeat(100))],
  ])('an undeclared part with %s is dropped, or unknown in strict mode', async (_, other) => {
    const parts = [other, text('note', 'a')];
    expect(await readBytes(Mail, parts, { maxBodyBytes: 100 })).toEqual({ note: 'a' });
    expect(await readBytes(Mail, parts, { strict: true })).toEqual(['body other unknown_key']);
  });

  test('undeclared parts of any type are no files, and a later guard finds them', async () => {
    const others = Array.from({ length: 21 }, (_, n) => typed(`n${n}`, 'application/yaml', 'a'));
    const app = serve([validate(Mail, { accepts }), validate(t.object({ n20: t.string() }))]);
    await upload(app, ...others).expect(204);
    expect(app.dto().body).toEqual({ n20: 'a' });
  });

  test('a later guard that declares a part does not take bad bytes for text', async () => {
    const app = serve([validate(Mail, { accepts }), validate(t.object({ other: t.string() }))]);
    await post(app, MULTIPART, Buffer.from(`${text('other', '\xfc')}--b--`, 'latin1')).expect(400);
  });

  test.each([undefined, scratch])('a file hides its bytes and its path (dir: %s)', async (dir) => {
    const { avatar } = await read(Profile, good, { uploads: { dir } });
    const shown = { name: 'a.png', type: 'image/png', size: 3 };
    expect(avatar.path ?? avatar.buffer).toBeDefined();
    expect(JSON.stringify({ files: [avatar] })).toBe(JSON.stringify({ files: [shown] }));
    expect(inspect({ avatar })).toBe(inspect({ avatar: shown }));
  });

  test('two files of one name, type and size still differ by their bytes', async () => {
    const parts = ['1', '2', '1'].map((content) => file('files', 'a', content));
    expect((await read(t.object({ files: t.set(t.file()) }), parts)).files.size).toBe(2);
  });

  test('a foreign schema gets the files', async () => {
    expect(await read(z.object({ avatar: z.object({ size: z.number() }) }), good)).toEqual({
      avatar: { size: 3 },
    });
  });

  test.each([
    [
      [text('age', 'x'), file('avatar', 'a', '123456')],
      {},
      ['body age type', 'body avatar too_big'],
    ],
    [
      [file('age', 'a', '3'), emptyInput('avatar'), emptyInput('photos')],
      {},
      ['body age type', 'body avatar required'],
    ],
    [[...good, file('other', 'a', '1')], { strict: true }, ['body other unknown_key']],
    [[text('age', '3'), text('avatar[path]', '/a')], {}, ['body avatar type']],
    [[], {}, ['body age required', 'body avatar required']],
    [good, { uploads: { maxBytes: 100 } }, /^413 .*100 bytes/],
    [[...good, file('other', '', '1')], { uploads: { maxFiles: 1 } }, /^413 .*1 files/],
    [
      [...good, text('note', 'x'.repeat(20))],
      { maxBodyBytes: 20 },
      /^413 The text fields .*20 bytes/,
    ],
    [[...good, emptyInput('a'), text('b', '')], { maxParameters: 2 }, /^413 .*2 fields/],
    [[part(['Content-Type: text/plain'], '1')], {}, /^400 .*no Content-Disposition/],
    [[part([named('filename="a"')], '1')], {}, /^400 .*no name/],
    [
      [part([named('name="age"'), 'Content-Transfer-Encoding: base64'], 'MQ==')],
      {},
      /^400 .*Transfer-Encoding/,
    ],
    [[`--b\r\n${named('name="a"')}\r\n`], {}, /^400 .*headers of a part/],
    [
      [part([named('name="age"'), 'Content-Type: text/plain; charset=us-ascii'], 'é')],
      {},
      /^400 .*ASCII/,
    ],
  ])('refuses with the cause (%#)', async (parts, options, expected) => {
    expect(await read(Profile, parts, options)).toEqual(
      Array.isArray(expected) ? expected : expect.stringMatching(expected),
    );
  });

  test.each([
    [MULTIPART, good.join(''), {}, 400, /last boundary/],
    ['multipart/form-data', 'a', {}, 400, /no usable boundary/],
    [MULTIPART, 'a', { 'Content-Encoding': 'gzip' }, 415, /Content-Encoding/],
    ['multipart/mixed; boundary=b', '--b--', {}, 415, /multipart\/form-data/],
  ])('refuses a broken %s (%#)', async (type, body, headers, status, cause) => {
    const response = await post(serve([validate(Profile, { accepts })]), type, body, headers);
    expect([response.status, response.body.detail]).toEqual([status, expect.stringMatching(cause)]);
  });

  test('reads a body that a host has kept as bytes', async () => {
    const [lambda, google] = [[], step(likeCloudFunctions)].map((before) =>
      serve([before, validate(Profile, { accepts })]),
    );
    await viaLambda(lambda, { 'content-type': MULTIPART }, `${good.join('')}--b--\r\n`);
    await upload(google, ...good);
    expect([lambda, google].map((app) => `${app.dto().body.avatar.buffer}`)).toEqual([
      'abc',
      'abc',
    ]);
  });

  test("a later guard finds the first one's files alone, and middleware's changes", async () => {
    const Later = t.object({
      age: t.int(),
      avatar: t.file(),
      other: t.file().optional(),
      meta: t.object({ n: t.int() }),
    });
    for (const [between, age] of [
      [[], 3],
      [step((_req, { body }) => (body.age = '4')), 4],
    ]) {
      const app = serve([validate(Profile, { accepts }), between, validate(Later)]);
      await upload(app, ...good, file('other', 'a', '1'), text('meta[n]', '1')).expect(204);
      expect(app.dto().body).toEqual({
        age,
        avatar: expect.objectContaining({ size: 3 }),
        meta: { n: 1 },
      });
    }
  });

  describe('with dir', () => {
    let dir;
    beforeEach(() => (dir = mkdtempSync(join(scratch, 'dir-'))));
    const guardOf = (schema) => validate(schema, { accepts, uploads: { dir } });
    const stored = () => readdirSync(dir).map((name) => readFileSync(join(dir, name), 'utf8'));

    test('stores only what the struct takes, under a name of its own, until the answer is sent', async () => {
      let seen;
      const app = serve([guardOf(Profile), step(() => (seen = stored()))]);
      await upload(
        app,
        good[0],
        file('avatar', '../a', 'abc'),
        file('other', 'b', 'no'),
        emptyInput('photos'),
      ).expect(204);
      const { path, buffer } = app.dto().body.avatar;
      expect([seen, dirname(path), buffer]).toEqual([['abc'], dir, undefined]);
      await until(() => !existsSync(path));
    });

    test('stores nothing past maxSize, and removes it before the refusal', async () => {
      let seen;
      const avatar = t
        .file()
        .check(({ size }) => !!(seen = [size, stored()]))
        .maxSize(5);
      const response = await upload(
        serve([guardOf(t.object({ avatar }))]),
        file('avatar', 'a', 'x'.repeat(200_000)),
      );
      expect([errorsOf(response), seen, stored()]).toEqual([
        ['body avatar too_big'],
        [200_000, ['xxxxx']],
        [],
      ]);
    });

    test('removes the files when a rule throws, a later guard refuses or a handler fails', async () => {
      const throwing = t.object({ avatar: t.file().check(() => JSON.parse('')) });
      await upload(serve([guardOf(throwing)]), ...good).expect(500);
      await upload(serve([guardOf(Profile), validate({ query: { n: t.int() } })]), ...good).expect(
        422,
      );
      expect(stored()).toEqual([]);
      await upload(serve([guardOf(Profile), step(() => JSON.parse(''))]), ...good).expect(500);
      await until(() => readdirSync(dir).length === 0);
    });

    test("keeps them while an endpoint's function is at work, and leaves one that it has moved", async () => {
      const [kept, done] = [join(scratch, `${Math.random()}`), deferred()];
      const endpoint = guardOf(Profile).handle(async ({ body }, subject) => {
        await once(subject.res.writeHead(202).end(), 'finish');
        await sleep(30);
        renameSync(body.avatar.path, kept);
        done.resolve();
      });
      await upload(serve([endpoint]), ...good, file('photos', 'b', '1')).expect(202);
      await done.promise;
      await until(() => readdirSync(dir).length === 0);
      expect(readFileSync(kept, 'utf8')).toBe('abc');
    });

    test('an earlier guard does not remove them before the response is sent', async () => {
      let seen;
      const look = async () => {
        await sleep(30);
        seen = stored();
      };
      const outer = isKoa ? [(_ctx, next) => next().then(look)] : [];
      const app = serve([outer, validate({}), guardOf(Profile), isKoa ? [] : step(look)]);
      await upload(app, ...good).expect(204);
      expect(seen).toEqual(['abc']);
      await until(() => readdirSync(dir).length === 0);
    });

    test('removes them for an abort at any byte', async () => {
      const body = `${good.join('')}${file('photos', 'b', 'abcdef')}--b--\r\n`;
      const statuses = [];
      const app = serve([
        validate(Profile, {
          accepts,
          uploads: { dir },
          onError: ({ status }) => statuses.push(status),
        }),
      ]);
      await withServer(app.listener, async (port) => {
        for (let end = 0; end < body.length; end++) {
          const socket = connect(port, '127.0.0.1').resume();
          socket.end(
            `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${MULTIPART}\r\nContent-Length: ${body.length}\r\n\r\n${body.slice(0, end)}`,
          );
          await once(socket, 'close');
        }
        await until(() => statuses.length === body.length);
      });
      expect([new Set(statuses), app.seen, stored()]).toEqual([new Set([400]), [], []]);
    });

    test('a folder that is missing is made, also after it was removed', async () => {
      dir = join(dir, 'not', 'there');
      const app = serve([guardOf(Profile)]);
      for (const round of [1, 2]) {
        await upload(app, ...good).expect(204);
        expect(app.seen).toHaveLength(round);
        await until(() => stored().length === 0);
        rmSync(dir, { recursive: true });
      }
    });

    test('a folder that cannot be made is a 500 with its cause', async () => {
      dir = join(__filename, 'uploads');
      const app = serve([guardOf(Profile)]);
      await upload(app, ...good).expect(500);
      expect(app.errors[0].cause.code).toBe('ENOTDIR');
    });
  });

  test.each([
    { uploads: { maxSize: 1 } },
    { uploads: { maxFiles: 0 } },
    { uploads: { dir: true } },
    { uploads: '/tmp' },
    { accepts, verify: () => true },
  ])('%j is a mistake', (options) => {
    expect(() => validate(Profile, options)).toThrow(DefinitionError);
  });
});

test('however a body is cut into chunks, its parts are the same, and a damaged one is never left hanging', async () => {
  const content = fc.string({
    unit: fc.constantFrom('a', '\r', '\n', '-', '\r\n--', 'é'),
    maxLength: 8,
  });
  async function split(bytes, size) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
      bytes.subarray(n * size, (n + 1) * size),
    );
    const found = [];
    await splitParts(new Pump(Readable.from(chunks), Infinity), 'b', () => {
      const own = found[found.push([]) - 1];
      return {
        write: (chunk) => Promise.resolve(own.push(Buffer.from(chunk))),
        end: () => undefined,
      };
    });
    return found.map((own) => Buffer.concat(own).toString());
  }
  await holdsAsync(
    fc.asyncProperty(
      fc.array(content, { maxLength: 4 }),
      fc.integer({ min: 1, max: 90 }),
      fc.nat(),
      fc.nat(9),
      async (contents, size, place, length) => {
        // Some boundaries have spaces behind them, and some blank parts no body.
        const parts = contents.map((each, index) =>
          (place + index) % 2
            ? text('a', each)
            : `--b \t\r\n${named('name=a')}\r\n${each && `\r\n${each}`}\r\n`,
        );
        const bytes = Buffer.from(`${parts.join('')}--b--\r\n`);
        expect(await split(bytes, size)).toEqual(contents);
        const at = place % bytes.length;
        const damaged = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + length)]);
        expect([200, 400]).toContain(
          await split(damaged, size).then(
            () => 200,
            (error: unknown) => error.status,
          ),
        );
      },
    ),
    1500,
  );
});
