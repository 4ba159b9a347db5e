import createError from 'http-errors';
import { DefinitionError, Problem, problem, response, Struct, t } from 'structgate';
import { frameworks } from '../../../support/frameworks';

const BARE_500 = {
  type: 'about:blank',
  title: 'Internal Server Error',
  status: 500,
  detail: 'Internal Server Error.',
};
const errorBody = { schema: { code: t.int() }, from: ({ status }) => ({ code: status }) };

describe('problem', () => {
  test.each([
    [503, 'Service Unavailable'],
    [599, 'Server Error'],
  ])('%i has a title and its extensions', (status, title) => {
    expect(problem(status, 'a', { extensions: { retryIn: [5] } }).problem).toEqual({
      type: 'about:blank',
      title,
      status,
      detail: 'a',
      retryIn: [5],
    });
  });

  const secret = { password: t.string().secret() };
  test.each([
    ...['type', 'title', 'status', 'detail', 'instance', 'errors', 'truncated'].map((name) => [
      { [name]: 1 },
      /standard member/,
    ]),
    ...[
      null,
      [1],
      'a',
      { toJSON: 1 },
      Struct(secret).parse({ password: 'a' }),
      t.object(secret).parse({ password: 'a' }),
    ].map((each) => [each, /plain object/]),
    [{ id: 1n }, /bigint/],
  ])('extensions are checked (%#)', (extensions, message) => {
    expect(() => problem(400, 'a', { extensions })).toThrow(DefinitionError);
    expect(() => problem(400, 'a', { extensions })).toThrow(message);
  });
});

describe.each(frameworks)('$name', ({ validate, problemHandler, serve, step, isKoa }) => {
  const throwing = (error, prepare?) =>
    step((_req, _holder, res) => {
      prepare?.(res);
      throw error;
    });

  function serveLogged(middleware, options = {}) {
    const logged = [];
    const onServerError = (error, subject) => logged.push([error, subject.path]);
    return { logged, ...serve([middleware], { handlesProblems: { onServerError, ...options } }) };
  }

  const later = problem(503, 'Later.', { headers: { 'Retry-After': 5 }, extensions: { wait: 5 } });
  test.each([
    ['an endpoint', validate({}).handle(() => later)],
    ["onError: 'throw'", validate({}, { onError: 'throw' }).handle(() => later)],
    ['other middleware', throwing(later)],
  ])('a 5xx problem from %s is sent as it is, and is no server error', async (_, middleware) => {
    const { http, logged, errors } = serveLogged(middleware);
    await http
      .get('/')
      .expect('Retry-After', '5')
      .expect('Content-Type', 'application/problem+json')
      .expect(503, later.problem);
    expect([logged, errors]).toEqual([[], []]);
  });

  test('a 5xx problem gets the declared headers and the errorBody', async () => {
    const responses = { '5XX': response(Problem, { headers: { A: 'b' } }) };
    const endpoint = validate({}, { responses, errorBody }).handle(() => problem(502));
    await serve([endpoint]).http.get('/').expect('A', 'b').expect(502, { code: 502 });
  });

  test.each([
    new Error('CANARY'),
    createError(503, 'CANARY', { expose: true, headers: { A: 'CANARY' } }),
    Object.assign(new Error('upstream'), {
      status: 502,
      problem: { status: 502, detail: 'CANARY' },
    }),
  ])('onServerError gets %p, and the client learns nothing', async (error) => {
    const prepare = (res) =>
      res.setHeaders(
        new Map(
          Object.entries({
            'Content-Encoding': 'gzip',
            'Content-Length': '1',
            'Cache-Control': 'max-age=60',
          }),
        ),
      );
    const { http, logged, errors } = serveLogged(throwing(error, prepare));
    const { headers } = await http.get('/').expect(500, BARE_500);
    expect([logged, errors, headers.a ?? headers['cache-control']]).toEqual([
      [[error, '/']],
      [],
      undefined,
    ]);

    const without = serve([throwing(error)], { handlesProblems: true });
    await without.http.get('/');
    expect(without.errors).toEqual([error]);
  });

  test('what is no Error becomes the cause of one, and a 4xx is no server error', async () => {
    const { http, logged } = serveLogged(throwing('text'));
    await http.get('/').expect(500, BARE_500);
    expect(logged).toMatchObject([[{ cause: 'text' }, '/']]);
    const client = serveLogged(throwing(createError(409)));
    await client.http.get('/').expect(409);
    expect(client.logged).toEqual([]);
  });

  test('errorBody applies, and if that fails a plain problem is sent', async () => {
    await serveLogged(throwing(new Error('a')), { errorBody })
      .http.get('/')
      .expect(500, { code: 500 });
    for (const [error, count] of [
      [new Error('a'), 2],
      [problem(404), 1],
    ]) {
      const { http, logged } = serveLogged(throwing(error), {
        errorBody: { ...errorBody, from: () => ({}) },
      });
      await http.get('/').expect(500, BARE_500);
      expect(logged).toHaveLength(count);
    }
  });

  test.each([
    () => Promise.reject(new Error('full disk')),
    () => {
      throw new Error('full disk');
    },
  ])('a failure of onServerError is a warning (%#)', async (onServerError) => {
    const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    await serveLogged(throwing(new Error('a')), { onServerError })
      .http.get('/')
      .expect(500, BARE_500);
    expect(warn.mock.calls).toMatchObject([[{ message: 'onServerError has failed: full disk' }]]);
    warn.mockRestore();
  });

  test('once the headers are sent, the error is passed on', async () => {
    const error = new Error('late');
    const { http, logged, errors } = serveLogged(
      throwing(error, (res) => res.writeHead(200).end()),
    );
    await http
      .get('/')
      .ok(() => true)
      .catch(() => undefined);
    expect([logged, errors]).toEqual([[], [error]]);
  });

  if (isKoa) {
    test('it responds for middleware that was going to respond by itself', async () => {
      const failing = (ctx) => ((ctx.respond = false), Promise.reject(new Error('a')));
      await serveLogged(failing).http.get('/').expect(500, BARE_500);
    });
  }

  test('onServerError must be a function', () => {
    expect(() => problemHandler({ onServerError: true })).toThrow(DefinitionError);
  });
});
