import { t } from 'structgate';
import { mediaTypeOf } from '../../../../src/adapters/node/request/media-type';
import { frameworks, post } from '../../../support/frameworks';
import { file, MULTIPART, text, upload } from '../../../support/multipart';

describe.each(frameworks)('$name', ({ validate, serve, parsers, uploaders }) => {
  describe.each(['none', 'usual'])('with the parsers: %s', (parser) => {
    const send = (type, body = '{"a":"é"}') => {
      const app = serve([
        parsers[parser],
        validate(t.object({ a: t.string() })).handle((input) => input.body),
      ]);
      return post(app, type, body);
    };

    test.each([
      'application/json, application/json',
      'application/json,Application/JSON; charset=utf-8',
    ])('%s is read', (type) => send(type).expect(200, { a: 'é' }));

    test('two types are a 415 that says so', async () => {
      const { body } = await send('application/json, text/plain').expect(415);
      expect(body.detail).toMatch(/two Content-Types/);
    });
  });

  test.each([
    ['application/json; charset=latin1, application/json; charset=LATIN1', 204],
    ['application/json, application/json; charset=latin1', 204],
    ['application/json; charset=utf-8, application/json; charset=latin1', 415],
  ])('%s has the status %i for Latin-1', async (type, status) => {
    await post(serve([validate(t.literal('é'))]), type, Buffer.from('"é"', 'latin1')).expect(
      status,
    );
  });

  test.each(['a,b', '"a, b/c"', 'a,b/c'])('the boundary %s is no second type', async (boundary) => {
    const body = `${file('f', 'a', '1')}--b--`.replaceAll(
      '--b',
      `--${boundary.replaceAll('"', '')}`,
    );
    await post(
      serve([validate(t.object({ f: t.file() }))]),
      `multipart/form-data; boundary=${boundary}`,
      body,
    ).expect(204);
  });

  test.each([
    ['a required file', { f: t.file() }, {}, 204],
    ['a required list of files', { f: t.array(t.file()) }, {}, 204],
    ['an optional file', { f: t.file().optional() }, {}, 415],
    ['a nullable file', { f: t.file().nullable() }, {}, 415],
    ['a file or a text', { f: t.union([t.file(), t.string()]) }, {}, 415],
    ['a file in an optional object', { o: t.object({ f: t.file() }).optional() }, {}, 415],
    ['a required file, and other types', { f: t.file() }, { accepts: ['json'] }, 415],
    ['a required file, and a signature', { f: t.file() }, { verify: () => true }, 415],
  ])('multipart for %s', async (_, fields, options, status) => {
    await upload(serve([validate(t.object(fields), options)]), file('f', 'a', '1')).expect(status);
  });

  test('the search for a required file ends among types that all refer to each other', async () => {
    const lists = () =>
      Object.fromEntries(keys.map((key, n) => [key, t.array(t.lazy(() => types[n]))]));
    const keys = Array.from({ length: 20 }, (_, n) => `key${n}`);
    const types = keys.map(() => t.object(lists()));
    const app = serve([validate(t.object({ graph: types[0], f: t.file() }))]);
    await upload(app, file('f', 'a', '1')).expect(422);
  });

  test('a required file does not open the route to other forms', async () => {
    const app = serve([validate(t.object({ f: t.file() }))]);
    await app.http.post('/').type('form').send('f=1').expect(415);
    await upload(app, text('f', '1')).expect(422);
  });

  describe.each([['the guard', () => []], ...Object.entries(uploaders)])(
    'a file name from %s',
    (reader, uploader) => {
      test.each([
        ['filename=".."', '__'],
        ['filename="a/."', '_'],
        ['filename="a/.. "', '__ '],
        ['filename="..a.."', '..a..'],
        ['filename="a\tb"', 'a_b'],
        ...(reader === 'koa-body' ? [] : [["filename*=utf-8''a%00%0Ab", 'a__b']]),
      ])('is safe for %s', async (parameter, name) => {
        const app = serve([uploader(), validate(t.object({ f: t.file() }))]);
        const part = file('f', 'x', '1').replace('filename="x"', parameter);
        await post(app, MULTIPART, `${part}--b--\r\n`);
        // multer itself takes a part whose name is only dots for text.
        const isDropped = reader.includes('multer') && /^_+$/.test(name);
        expect(app.dto()?.body.f.name).toBe(isDropped ? undefined : name);
      });
    },
  );
});

test.each([
  'application/json',
  'application/json; charset=utf-8',
  'Application/JSON;charset=UTF-8',
])('the short cut for %s gives what MIMEType does', (header) => {
  // With one more parameter, it is parsed.
  const { charset, ...parsed } = mediaTypeOf(`${header}; a=b`);
  expect(mediaTypeOf(header)).toEqual({ ...parsed, charset: charset?.toLowerCase() });
});
