import { connect, createServer } from 'node:http2';
import { t } from 'structgate';
import { frameworks, JSON_TYPE } from '../support/frameworks';
import { withServer } from '../support/sockets';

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
