import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import Stripe from 'stripe';
import { t } from 'structgate';
import { FORM, frameworks, JSON_TYPE, post } from '../../../support/frameworks';
import { likeCloudFunctions, viaLambda } from '../../../support/hosts';
import { ROOT, scratchFolder } from '../../../support/scratch';

// It is an ES module alone, which Jest cannot load.
const outfile = join(scratchFolder(), 'octokit.cjs');
buildSync({
  stdin: { contents: "export * from '@octokit/webhooks-methods'", resolveDir: ROOT },
  bundle: true,
  platform: 'node',
  outfile,
  logLevel: 'error',
});
const octokit = jest.requireActual(outfile);

const SECRET = 'whsec_test';
const PAYLOAD = '{ "id":  7205759403792793601, "name": "Zoë", "n": 1.0 }\n';
const Event = t.object({ id: t.bigint() });

const SIGNERS = {
  Stripe: {
    sign: (payload) => Stripe.webhooks.generateTestHeaderString({ payload, secret: SECRET }),
    verify: (bytes, { headers }) =>
      Stripe.webhooks.signature.verifyHeader(bytes, headers['x-signature'], SECRET, 300),
  },
  GitHub: {
    sign: (payload) => octokit.sign(SECRET, payload),
    verify: (bytes, { headers }) =>
      octokit.verify(SECRET, bytes.toString(), headers['x-signature']),
  },
};

describe.each(frameworks)('$name', ({ validate, serve, step, parsers, openapi, isKoa }) => {
  describe.each(isKoa ? ['none', 'usual'] : ['none', 'raw', 'text'])(
    'behind the parsers %s',
    (name) => {
      test.each(['\ufeff', ''])(
        'verify gets the byte-order mark %j as it was sent',
        async (mark) => {
          const sent = Buffer.from(`${mark}{"id":1}`);
          const app = serve([
            parsers[name],
            validate(Event, { verify: (bytes) => bytes.equals(sent) }),
          ]);
          await post(app, JSON_TYPE, sent).expect(204);
          await post(app, JSON_TYPE, gzipSync(sent), { 'Content-Encoding': 'gzip' }).expect(204);
          await post(app, JSON_TYPE, `${mark ? '' : '\ufeff'}{"id":1}`).expect(403);
        },
      );
    },
  );

  describe.each(Object.entries(SIGNERS))("%s's signature", (_, { sign, verify }) => {
    test.each([
      ['a server', (app, headers, body) => post(app, undefined, body, headers)],
      ['serverless-http', viaLambda],
    ])('is checked on the exact bytes, under %s', async (_host, send) => {
      const app = serve([validate(Event, { verify })]);
      const unsigned = { 'content-type': JSON_TYPE };
      const headers = { ...unsigned, 'x-signature': await sign(PAYLOAD) };
      const answers = [
        await send(app, { ...headers }, PAYLOAD),
        await send(app, { ...headers, 'content-encoding': 'gzip' }, gzipSync(PAYLOAD)),
        await send(app, { ...headers }, PAYLOAD.trim()),
        await send(app, { ...headers }, '{'),
        await send(app, unsigned, PAYLOAD),
      ];
      expect(answers.map(({ status }) => status)).toEqual([204, 204, 403, 403, 403]);
      expect(app.seen.map(({ dto }) => dto.body.id)).toEqual([
        7205759403792793601n,
        7205759403792793601n,
      ]);
    });
  });

  const seen = [];
  const noting = { verify: (bytes) => seen.push(bytes.toString()) > 0 };
  beforeEach(() => (seen.length = 0));

  test.each([
    ['in a guard with no body source', () => [validate({}, noting)]],
    [
      'before a guard for the body',
      () => [validate({}, noting), parsers.usual, validate(t.object({ name: t.string() }))],
    ],
    ['behind another guard', () => [validate(Event), validate({ query: {} }, noting)]],
    [
      'behind a parser that keeps the source',
      () => [isKoa ? parsers.usual : parsers.raw, validate({}, noting)],
    ],
    ['on a host that keeps it', () => [step(likeCloudFunctions), validate({}, noting)]],
  ])('verify runs %s', async (_, middleware) => {
    await post(serve(middleware()), JSON_TYPE, PAYLOAD).expect(204);
    expect(seen).toEqual([PAYLOAD]);
  });

  test('it gets no bytes for no body, and the types and the limit still hold', async () => {
    const app = serve([validate(t.object({}), { ...noting, maxBodyBytes: 5 })]);
    await app.http.get('/').expect(204);
    await post(app, FORM, 'a=1').expect(415);
    await post(app, JSON_TYPE, '{     }').expect(413);
    expect(seen).toEqual(['', 'a=1']);
  });

  test.each([() => 'true', () => 1, () => Promise.reject(new Error('hunter2'))])(
    'anything but true is a 403, before all else (%#)',
    async (verify) => {
      const context = jest.fn();
      const app = serve([validate({ query: { n: t.int() } }, { verify, context })]);
      const { body } = await app.http
        .get('/?n=%FF')
        .expect(403)
        .expect('Content-Type', 'application/problem+json');
      expect([body.detail, context.mock.calls]).toEqual([
        'The signature of the request is missing or not valid.',
        [],
      ]);
    },
  );

  test("a parser that has kept no bytes is the server's fault", async () => {
    const app = serve([parsers['koa-body'] ?? parsers.usual, validate(Event, noting)]);
    await post(app, JSON_TYPE, '{"id":1}').expect(500);
    expect([seen, app.errors[0].message]).toEqual([[], expect.stringMatching(/has kept none/)]);
  });

  test('the document has the 403', () => {
    const { paths } = openapi(serve([validate({}, noting).handle(() => undefined)]).app, {
      info: { title: 'a', version: '1' },
    });
    expect(Object.keys(paths['/'].post.responses)).toEqual(['400', '403', '413', '415', '2XX']);
  });
});
