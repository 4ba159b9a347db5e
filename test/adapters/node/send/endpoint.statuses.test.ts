import { isHttpError } from 'http-errors';
import { DefinitionError, Problem, problem, reply, response, Struct, t } from 'structgate';
import { frameworks } from '../../../support/frameworks';

class User extends Struct({ id: t.int() }) {}
const Reason = t.object({ why: t.string() });
const row = { id: 1, why: 'no', hash: 'x' };
const errorBody = { schema: { text: t.string() }, from: ({ detail }) => ({ text: detail }) };
const taken = () => problem(409, 'Taken.', { headers: { 'Retry-After': 3 } });
const fail = (error) => {
  throw error;
};

test('a problem is an HTTP error with a whole document', () => {
  const errors = [
    { field: 'items[1].a/b', message: 'is taken' },
    { in: 'query', field: '', code: 'too_big', message: 'is long', params: { max: 1 }, sql: 'x' },
  ];
  const made = problem(409, 'Taken.', { errors, type: '/taken', title: 'Taken' });
  expect([isHttpError(made), made.message]).toEqual([true, 'Taken.']);
  expect(made.problem).toEqual({
    type: '/taken',
    title: 'Taken',
    status: 409,
    detail: 'Taken.',
    errors: [
      { ...errors[0], in: 'body', pointer: '#/items/1/a~1b', code: 'custom' },
      { ...errors[1], pointer: '#', sql: undefined },
    ],
  });
  expect(problem(404).problem).toStrictEqual({
    type: 'about:blank',
    title: 'Not Found',
    status: 404,
    detail: 'Not Found.',
  });
});

test.each([
  () => problem(600),
  () => problem(404, { errors: [] }),
  () => problem(404, 'a', { error: [] }),
  () => problem(404, 'a', { errors: [{ field: 'a' }] }),
  () => problem(404, 'a', { errors: [{ in: 'form', field: 'a', message: 'b' }] }),
  () => frameworks[0].validate({ body: Problem }),
  () => frameworks[0].validate({}, { responses: { 200: Problem } }),
  () => frameworks[0].validate({}, { responses: { '2XX': User } }),
  () => frameworks[0].validate({}, { responses: { '4xx': User } }),
])('a wrong argument is a mistake (%#)', (act) => {
  expect(act).toThrow(DefinitionError);
});

describe.each(frameworks)('$name', (framework) => {
  const { validate, createValidate, openapi, serve, step, setStatus, setHeader, isKoa } = framework;
  async function responseOf(options, handler, before = []) {
    const { status, text } = await serve([before, validate({}, options).handle(handler)]).http.get(
      '/',
    );
    return status === 500 ? [500] : [status, text];
  }
  const assigning =
    (status, result) =>
    (_, ...rest) => (setStatus(status, ...rest), result);

  test.each([
    [undefined, 404, { error: 'gone' }, [404, '{"error":"gone"}']],
    [undefined, 401, undefined, [401, '']],
    [undefined, 200, undefined, [200, '']],
    [{ 200: User, 404: Reason }, 404, row, [404, '{"why":"no"}']],
    [{ 200: User, '4XX': Reason }, 409, row, [409, '{"why":"no"}']],
    [{ 200: User, 201: Reason }, 201, row, [201, '{"why":"no"}']],
    [{ 200: User }, 202, row, [202, '{"id":1}']],
    [{ 201: User }, 200, row, [200, '{"id":1}']],
    [{ 200: User, default: Reason }, 202, row, [202, '{"id":1}']],
    [{ 200: User }, 401, undefined, [401, '']],
    [{ 200: User }, 503, null, [503, '']],
    [{ 200: User }, 404, row, [500]],
    [{ 200: User, 404: Reason }, 404, undefined, [500]],
    [{ 200: User, 202: null }, 404, reply(202), [202, '']],
    [{ 200: User, '4XX': Problem }, 410, undefined, [410, JSON.stringify(problem(410).problem)]],
    [{ 200: User, default: Problem }, 503, undefined, [503, '']],
    [undefined, 200, reply(410, problem(410)), [410, JSON.stringify(problem(410).problem)]],
    [undefined, 700, row, [500]],
  ])('a status that the function assigns holds (%#)', async (responses, status, result, sent) => {
    expect(await responseOf({ responses }, assigning(status, result))).toEqual(sent);
  });

  test("with strictResponses, an assigned 2xx is written by the app's own, or is a 500", async () => {
    const strict = (responses) => ({ strictResponses: true, responses });
    expect(await responseOf(strict({ 302: null }), assigning(200, row))).toEqual([500]);
    const endpoint = createValidate(strict({ 200: User }))({}).handle(assigning(202, row));
    await serve([endpoint]).http.get('/').expect(202, { id: 1 });
  });

  test("a status that middleware has set is not the function's", async () => {
    const preset = step((_req, _holder, res) => (res.statusCode = 418));
    const options = { responses: { 201: User } };
    expect(await responseOf(options, () => row, [preset])).toEqual([201, '{"id":1}']);
    expect(await responseOf(options, assigning(401), [preset])).toEqual([401, '']);
  });

  test.each([
    [404, [404, '']],
    [418, [418, '{"why":"no"}']],
    [401, [401, '{"hash":"x"}']],
    [503, [503, '{"id":1}']],
    [302, [302, '{"id":1}']],
    [202, [500]],
  ])('the closest entry writes a %d', async (status, sent) => {
    const forApp = createValidate({ responses: { 401: { hash: t.string() }, default: User } });
    const guard = forApp({}, { responses: { 200: null, 404: null, '4XX': Reason } });
    const app = serve([guard.handle(() => reply(status, status === 404 ? undefined : row))]);
    const { status: got, text } = await app.http.get('/');
    expect(got === 500 ? [500] : [got, text]).toEqual(sent);
  });

  describe.each([
    ['thrown by the function', (options) => validate({}, options).handle(() => fail(taken()))],
    ['returned by it', (options) => validate({}, options).handle(() => Promise.resolve(taken()))],
    ['thrown by context', (options) => validate({}, { ...options, context: () => fail(taken()) })],
    ['returned by context', (options) => validate({}, { ...options, context: taken })],
    ['thrown by verify', (options) => validate({}, { ...options, verify: () => fail(taken()) })],
    [
      'thrown by a rule',
      (options) => validate({ query: t.object({}).check(() => fail(taken())) }, options),
    ],
  ])('a problem that is %s', (_, make) => {
    const send = (options, settings?) =>
      serve([make({ responses: { 200: User }, ...options })], settings).http.get('/');

    test('is sent as a rejection', () =>
      send({})
        .expect('Content-Type', 'application/problem+json')
        .expect('Retry-After', '3')
        .expect(409, taken().problem));

    test('has the format of errorBody', () => send({ errorBody }).expect(409, { text: 'Taken.' }));

    test('goes to onError', async () => {
      const onError = ({ detail }, subject, res) =>
        isKoa ? (subject.body = detail) : res.send(detail);
      await send({ onError }).expect('Retry-After', '3').expect(409, 'Taken.');
      await send({ onError: 'throw', errorBody }, { handlesProblems: true })
        .expect('Retry-After', '3')
        .expect(409, { text: 'Taken.' });
    });
  });

  test('problemHandler sends a problem that other middleware throws', () =>
    serve([validate({}), step(() => fail(taken()))], { handlesProblems: true })
      .http.get('/')
      .expect('Retry-After', '3')
      .expect(409, taken().problem));

  test('the headers of response(Problem) are sent with it, and a bad header is a 500', async () => {
    const responses = { 200: User, 409: response(Problem, { headers: { A: 'b' } }) };
    await serve([validate({}, { responses }).handle(taken)])
      .http.get('/')
      .expect('A', 'b');
    expect(await responseOf({}, () => problem(409, 'a', { headers: { A: 'b\nc' } }))).toEqual([
      500,
    ]);
    expect(await responseOf({ responses }, () => reply(409, row))).toEqual([500]);
  });

  test('a problem does not get the headers of the body that was not sent', async () => {
    const handler = (_, ...rest) => (setHeader('Content-Encoding', 'gzip', ...rest), taken());
    await serve([validate({}).handle(handler)])
      .http.get('/')
      .expect(409, taken().problem);
  });

  test('any other Error counts as thrown, and is a 500 from context whatever its status', async () => {
    const error = Object.assign(new Error('gone'), { status: 410, expose: true });
    const app = serve([validate({}).handle(() => error)]);
    await app.http.get('/').expect(410);
    expect(app.errors).toEqual([error]);
    expect(await responseOf({}, () => new TypeError('a'))).toEqual([500]);
    for (const context of [() => error, () => fail(error)]) {
      expect(await responseOf({ context }, () => 1)).toEqual([500]);
    }
  });

  test('the document has the ranges, and Problem in the format of the guard', () => {
    const responsesOf = (options) => {
      const responses = {
        409: Problem,
        '4XX': Reason,
        default: response(Problem, { description: 'Else' }),
      };
      const { app } = serve([validate({ query: {} }, { ...options, responses }).handle(() => 1)]);
      return openapi(app, { info: { title: 'a', version: '1' } }).paths['/'].get.responses;
    };
    const content = {
      'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
    };
    const reason = {
      'application/json': { schema: expect.objectContaining({ required: ['why'] }) },
    };
    expect(responsesOf({})).toEqual({
      '2XX': { description: 'Success' },
      400: { description: 'Bad Request', content: { ...content, ...reason } },
      409: { description: 'Conflict', content },
      422: { description: 'Unprocessable Content', content: { ...content, ...reason } },
      '4XX': { description: 'Client Error', content: reason },
      default: { description: 'Else', content },
    });
    expect(responsesOf({ errorBody })[409].content['application/json'].schema.required).toEqual([
      'text',
    ]);
  });
});
