import { connect, createServer } from 'node:http2';
import { createMocks, createResponse } from 'node-mocks-http';
import { t } from 'structgate';
import { de } from 'structgate/locales';
import { errorsOf, frameworks, JSON_TYPE } from '../../../support/frameworks';
import { withServer } from '../../../support/sockets';

const body = { n: t.int() };

test.each(frameworks.filter(({ isKoa }) => isKoa))(
  '$name reads an HTTP/2 body that has no length',
  async ({ serve, validate }) => {
    const app = serve([validate({ headers: { 'content-type': t.string() }, body })]);
    await withServer(
      app.listener,
      async (port) => {
        const session = connect(`http://127.0.0.1:${port}`);
        await session
          .request({ ':method': 'POST', 'content-type': JSON_TYPE })
          .end('{"n":1}')
          .toArray();
        session.close();
      },
      createServer,
    );
    expect(app.dto().body).toEqual({ n: 1 });
  },
);

test.each([[{}], [{ 'content-type': JSON_TYPE, 'content-length': '7' }]])(
  'a request that is no stream works (%j)',
  async (headers) => {
    const [express, , koa] = frameworks;
    const [req, ctx] = [
      { headers, body: { n: 1 } },
      { req: { headers }, request: { body: { n: 1 } }, state: {} },
    ];
    const next = jest.fn();
    await express.validate({ query: {}, body })(req, { locals: {} }, next);
    await koa.validate({ query: {}, body })(ctx, next);
    expect([req.dto.body, ctx.state.dto.body, next.mock.calls]).toEqual([
      { n: 1 },
      { n: 1 },
      [[], []],
    ]);
  },
);

describe('a test double', () => {
  const [express, , koa] = frameworks;
  const sources = {
    query: { page: t.int(), ids: t.array(t.int()) },
    cookies: { theme: t.string() },
    headers: { key: t.string().optional() },
  };
  const preset = { query: { page: '2', ids: ['1', 2] }, cookies: { theme: 'dark' } };
  const dtos = { query: { page: 2, ids: [1, 2] }, cookies: { theme: 'dark' }, headers: {} };

  test.each([
    ['of node-mocks-http', () => createMocks(preset)],
    [
      'with a URL',
      () => createMocks({ url: '/?page=2&ids=1&ids=2', headers: { cookie: 'theme=dark' } }),
    ],
    ['with no headers or locals', () => ({ req: { ...preset }, res: {} })],
  ])('%s gives Express its query and cookies', async (_, make) => {
    const [{ req, res }, next] = [make(), jest.fn()];
    await express.validate(sources)(req, res, next);
    expect([req.dto, next.mock.calls]).toEqual([dtos, [[]]]);
  });

  test('gives Koa its query and cookies', async () => {
    const ctx = { ...preset };
    await koa.validate(sources)(ctx, jest.fn());
    expect(ctx.state.dto).toEqual(dtos);
  });

  test('with no headers is refused as any request is', async () => {
    const res = createResponse();
    await express.validate({ body }, { locales: { de } })({ body: { n: 'x' } }, res, jest.fn());
    expect(res.statusCode).toBe(422);
  });
});

test.each(frameworks.filter(({ isKoa }) => isKoa))(
  '$name refuses a single header that is sent twice on HTTP/2',
  async ({ serve, validate }) => {
    const app = serve([
      validate({ headers: { 'x-role': t.string(), 'x-tags': t.array(t.string()) } }),
    ]);
    const send = async (port) => {
      const session = connect(`http://127.0.0.1:${port}`);
      const chunks = await session
        .request({ 'x-role': ['user', 'admin'], 'x-tags': ['a', 'b'] })
        .end()
        .toArray();
      session.close();
      return { body: JSON.parse(Buffer.concat(chunks)) };
    };
    expect(errorsOf(await withServer(app.listener, send, createServer))).toEqual([
      'headers x-role type',
    ]);
  },
);

test("what a test's own next throws is not handed to it again", async () => {
  const next = jest.fn(() => {
    throw new Error('its assertion');
  });
  const guard = frameworks[0].validate({});
  await expect(guard({ headers: {} }, {}, next)).rejects.toThrow('its assertion');
  expect(next).toHaveBeenCalledTimes(1);
});
