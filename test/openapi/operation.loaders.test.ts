import { validate as validateDocument } from '@readme/openapi-parser';
import Ajv from 'ajv/dist/2020';
import { Problem, response, Struct, t } from 'structgate';
import { routerKits } from '../support/routers';

const info = { title: 'a', version: '1' };
const handler = () => undefined;

describe.each(routerKits)('$name', ({ auth, loader, validate, openapi, audit, router, appOf }) => {
  function appWith(add) {
    const routes = router();
    add(routes);
    return appOf(() => [], routes).app;
  }

  async function operationOf(guard, options = {}) {
    const document = openapi(
      appWith((routes) => routes.post('/:id', guard, handler)),
      { info, ...options },
    );
    expect(await validateDocument(structuredClone(document))).toMatchObject({ valid: true });
    return { ...document.paths['/{id}']?.post, components: document.components };
  }

  const missing = (description) => ({ responses: { 404: response(Problem, { description }) } });
  const project = loader(
    { auth: auth.bearer(handler), params: { id: t.int() } },
    handler,
    missing('No project.'),
  );
  const task = loader({ project, query: { n: t.int() } }, handler, missing('No task.'));

  test('the parameters, the auth and the responses of nested loaders are described', async () => {
    const guard = validate(
      { task, query: { n: t.int().optional() } },
      { responses: { 200: null, 404: { why: t.string() } } },
    );
    const { parameters, security, responses } = await operationOf(guard);
    expect(parameters).toMatchObject([
      { name: 'id', in: 'path', schema: { type: 'integer' } },
      { name: 'n', in: 'query', required: true },
    ]);
    expect([security, Object.keys(responses)]).toEqual([
      [{ bearerAuth: [] }],
      ['200', '400', '401', '404', '422'],
    ]);
    expect([responses[404].description, Object.keys(responses[404].content)]).toEqual([
      'No project.\n\nNo task.',
      ['application/problem+json', 'application/json'],
    ]);
  });

  test("its problems have the route's format, and a hidden route stays hidden", async () => {
    const errorBody = { schema: { code: t.int() }, from: handler };
    const { responses } = await operationOf(validate({ project }, { errorBody }));
    expect(Object.keys(responses[404].content)).toEqual(['application/json']);
    expect(await operationOf(validate({ project }, { openapi: false }))).not.toHaveProperty(
      'responses',
    );
  });

  test.each([false, true])(
    'a strict body takes what the guard takes (stableNames: %p)',
    async (stableNames) => {
      class Theirs extends Struct(
        { a: t.int(), meta: t.object({ x: t.int() }) },
        { strict: true },
      ) {}
      class Own extends Struct({ b: t.int(), meta: t.object({ y: t.int() }) }) {}
      const spec = { one: loader(Theirs, handler), two: loader(Own, handler), body: Own };
      const { requestBody, components } = await operationOf(validate(spec, { strict: true }), {
        stableNames,
      });
      const fits = new Ajv({ strict: false }).compile({
        ...requestBody.content['application/json'].schema,
        components,
      });
      const body = { a: 1, b: 1, meta: { x: 1, y: 1 } };
      const wrong = [{ c: 1 }, { a: undefined }, { a: 'x' }, { meta: { x: 1, y: 1, z: 1 } }];
      expect([{}, ...wrong].map((change) => fits({ ...body, ...change }))).toEqual([
        true,
        false,
        false,
        false,
        false,
      ]);
    },
  );

  test("a parameter has the loader's bounds too, and a loader's own body is never strict", async () => {
    const body = t.object({ a: t.int() }, { strict: true });
    const one = loader({ query: { n: t.int().max(5), same: t.int() }, body }, handler);
    const { parameters, requestBody } = await operationOf(
      validate({ one, query: { n: t.int().min(1), same: t.int() } }),
    );
    expect(parameters.slice(1).map(({ schema }) => schema)).toMatchObject([
      { allOf: [{ maximum: 5 }, { minimum: 1 }] },
      { type: 'integer' },
    ]);
    expect(requestBody.content['application/json'].schema).not.toHaveProperty(
      'additionalProperties',
    );
  });

  const [theirs, own] = [t.object({ a: t.int() }), t.object({ b: t.int() })];
  test.each([
    ['a record', (item) => t.record(t.string(), item), { key: { a: 1, b: 1 } }],
    ['a tuple', (item) => t.tuple([item]), [{ a: 1, b: 1 }]],
    ['a list', (item) => t.array(item), [{ a: 1, b: 1 }]],
  ])('the objects in %s share their keys', async (_, wrap, value) => {
    const guard = validate(
      { one: loader(wrap(theirs), handler), body: wrap(own) },
      { strict: true },
    );
    const { schema } = (await operationOf(guard)).requestBody.content['application/json'];
    expect(new Ajv({ strict: false }).validate(schema, value)).toBe(true);
  });

  test("a guard's file makes the body an upload, though a loader reads it first", async () => {
    const spec = {
      one: loader({ body: { a: t.int() } }, handler),
      body: { b: t.file().mime(['image/png']) },
    };
    const { requestBody } = await operationOf(validate(spec));
    expect(requestBody.content).toEqual({
      'multipart/form-data': {
        schema: expect.anything(),
        encoding: { b: { contentType: 'image/png' } },
      },
    });
  });

  test('the audit counts its auth and its params, and not its responses', () => {
    const app = appWith((routes) => {
      routes.get('/a/:id', validate({ task }), handler);
      routes.get('/b', validate({ task }), handler);
      routes.get('/c', validate({ open: loader({}, handler) }), handler);
      routes.get('/d/:id', validate({}).handle(handler), validate({ task }));
    });
    expect(audit(app, { auth: true }).map(({ path, code }) => `${path} ${code}`)).toEqual([
      '/b unknown_param',
      '/c unguarded',
      '/d/:id unguarded',
    ]);
  });

  test('the audit finds a loader that the router can skip', () => {
    const codesWith = (spec) =>
      audit(
        appWith((routes) => routes.use('/0', validate(spec)).get('/:id', validate({}), handler)),
      ).map(({ code }) => code);
    expect([codesWith({ one: loader({}, handler) }), codesWith({})]).toEqual([
      ['skippable_guard'],
      [],
    ]);
  });
});
