import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import createError from 'http-errors';
import { Struct, t } from 'structgate';
import { errorsOf, frameworks, post } from '../../../support/frameworks';
import { emptyInput, file, MULTIPART, text, upload } from '../../../support/multipart';

const dest = mkdtempSync(join(tmpdir(), 'structgate-'));
afterAll(() => rmSync(dest, { recursive: true }));

const Profile = Struct({
  age: t.int(),
  avatar: t.file().maxSize(5).mime(['image/*']),
  photos: t.array(t.file()).optional(),
  pages: t.array(t.object({ title: t.string(), scan: t.file() })).optional(),
});

const good = [text('age', '3'), file('avatar', 'Zoë.png', 'abc')];

describe.each(frameworks)('$name', ({ validate, serve, step, uploaders, multer }) => {
  describe.each(Object.entries(uploaders))('%s', (_, uploader) => {
    const guarded = (options = {}) =>
      serve([uploader({ dest, ...options }), validate(Profile)], { handlesProblems: true });

    test('files stand among the fields, in lists and rows too', async () => {
      const app = guarded();
      await upload(
        app,
        ...good,
        file('photos[]', 'a', '1'),
        text('pages[0][title]', 'T'),
        file('pages[0][scan]', 'b', '22'),
      ).expect(204);
      const { body } = app.dto();
      expect(body).toMatchObject({
        age: 3,
        avatar: { name: 'Zoë.png', type: 'image/png', size: 3 },
        photos: [{ size: 1 }],
        pages: [{ title: 'T', scan: { size: 2 } }],
      });
      expect(readFileSync(body.avatar.path, 'utf8')).toBe('abc');
      expect(JSON.stringify(body)).not.toContain(dest);
    });

    test.each([
      [
        [text('age', 'x'), file('avatar', 'a', '123456')],
        ['body age type', 'body avatar too_big'],
      ],
      [[text('age', '3'), file('avatar', 'a', '1', 'text/html')], ['body avatar format']],
      [[...good, file('avatar', 'b', '1')], ['body avatar type']],
      [
        [file('age', 'a', '3'), emptyInput('avatar')],
        ['body age type', 'body avatar required'],
      ],
      [
        [
          text('age', '3'),
          ...['name', 'type', 'size', 'path', 'buffer'].map((key) => text(`avatar[${key}]`, '1')),
        ],
        ['body avatar type'],
      ],
      [[...good, text('avatar[path]', '/a')], ['body avatar conflict']],
      [[...good, text('photos[99999999]', 'x')], ['body photos[99999999] type']],
    ])(
      'files and fields are reported in one answer, and none can be forged (%#)',
      async (parts, errors) => {
        expect(errorsOf(await upload(guarded(), ...parts))).toEqual(errors);
      },
    );

    test('an empty input is missing, and an empty file is not', async () => {
      const app = guarded();
      await upload(app, ...good, emptyInput('photos[]')).expect(204);
      expect(app.dto().body).not.toHaveProperty('photos');
      await upload(app, ...good, emptyInput('photos'), file('photos', 'empty', '')).expect(204);
      expect(app.dto().body.photos).toMatchObject([{ name: 'empty', size: 0 }]);
    });

    test('a text field may have a content type, as those of .NET do', async () => {
      const app = guarded();
      const age =
        '--b\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Disposition: form-data; name=age\r\n\r\n3\r\n';
      await upload(app, age, good[1]).expect(204);
      expect(app.dto().body.age).toBe(3);
    });

    test('the name of a text field may have any letter', async () => {
      const app = serve([
        uploader({ dest }),
        validate(t.object({ größe: t.int(), 住所: t.object({ é: t.int() }) })),
      ]);
      await upload(app, text('größe', '5'), text('住所[é]', '1')).expect(204);
      expect(app.dto().body).toEqual({ größe: 5, 住所: { é: 1 } });
    });

    test.each([
      ['multipart/mixed; boundary=b', '--b--\r\n'],
      ['multipart/form-data; boundary', '--b--\r\n'],
      [MULTIPART, '--b\r\nno header\r\n\r\n1\r\n--b--\r\n'],
      [MULTIPART, `${text('', '1')}--b--\r\n`],
      [MULTIPART, `${text('a[99999999999]', '1')}${text('a[]', '1')}--b--\r\n`],
      [
        MULTIPART,
        `${text('a', '1').replace('\r\n\r\n', '\r\nContent-Transfer-Encoding: x\r\n\r\n')}--b--\r\n`,
      ],
      [
        MULTIPART,
        `${text('a', '1').replace('\r\n\r\n', '\r\nContent-Type: text/plain; charset=x\r\n\r\n')}--b--\r\n`,
      ],
    ])("what the parser cannot read is the client's fault (%#)", async (type, body) => {
      expect([400, 413, 415, 422]).toContain((await post(guarded(), type, body)).body.status);
    });

    test('JSON cannot forge a file', async () => {
      const avatar = {
        name: 'a',
        type: 'image/png',
        size: 1,
        path: '/a',
        originalname: 'a',
        fieldname: 'avatar',
        filepath: '/a',
      };
      expect(
        errorsOf(
          await guarded()
            .http.post('/')
            .send({ age: 3, avatar, files: [avatar] }),
        ),
      ).toEqual(['body avatar type']);
    });

    test("the parser's own errors get their status", async () => {
      const answers = [
        await upload(guarded({ limits: { fileSize: 2 } }), ...good),
        await post(guarded(), MULTIPART, good[0]),
        await post(guarded(), 'multipart/form-data', 'x'),
      ];
      expect(answers.map(({ body }) => body.status)).toEqual([413, 400, 400]);
    });
  });

  test.each([
    ['single', ['avatar']],
    ['array', ['avatar']],
    ['fields', [[{ name: 'avatar' }]]],
  ])("multer's %s() in memory gives a buffer", async (method, args) => {
    const app = serve([multer()[method](...args), validate(Profile, { accepts: ['multipart'] })], {
      handlesProblems: true,
    });
    await upload(app, ...good).expect(204);
    expect(app.dto().body.avatar.buffer.toString()).toBe('abc');
    expect((await upload(app, file('other', 'a', '1')).expect(400)).body.detail).toMatch(
      /unexpected/,
    );
  });

  describe('problemHandler', () => {
    const failing = (error) =>
      serve([step(() => Promise.reject(error as Error))], { handlesProblems: true }).http.get('/');

    test('keeps the message and headers of an error that is meant for the client', async () => {
      const response = await failing(
        createError(401, 'Sign in.', { headers: { 'WWW-Authenticate': 'Bearer' } }),
      );
      expect(response.body).toEqual({
        type: 'about:blank',
        title: 'Unauthorized',
        status: 401,
        detail: 'Sign in.',
      });
      expect(response.headers['www-authenticate']).toBe('Bearer');
    });

    test('hides those of any other', async () => {
      const response = await failing(
        Object.assign(new Error('internal'), { status: 404, headers: { 'X-Upstream': '1' } }),
      );
      expect([response.body.detail, response.headers['x-upstream']]).toEqual([
        'Not Found.',
        undefined,
      ]);
    });

    test.each([
      createError(503),
      new Error('Unexpected end of file'),
      Object.assign(new Error('zlib'), { code: 'Z_DATA_ERROR' }),
    ])('passes %p on', async (error) => {
      expect((await failing(error)).status).toBeGreaterThanOrEqual(500);
    });
  });
});
