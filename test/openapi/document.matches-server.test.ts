import Router from '@koa/router';
import { validate as validateDocument } from '@readme/openapi-parser';
import Ajv2020 from 'ajv/dist/2020';
import express from 'express';
import { Struct, t } from 'structgate';
import * as expressAdapter from 'structgate/express';
import * as koaAdapter from 'structgate/koa';
import request from 'supertest';
import { z } from 'zod';
import { routerKits } from '../support/routers';

const info = { title: 'a', version: '1' };
const handler = () => undefined;

describe.each(routerKits)('on $name', (kit) => {
  const { validate } = kit;
  const appWith = (declare, before = []) => {
    const routes = kit.router();
    declare(routes);
    return kit.appOf(() => before, routes);
  };
  async function documentOf(declare, options = {}) {
    const document = kit.openapi(appWith(declare).app, { info, ...options });
    expect(await validateDocument(structuredClone(document))).toMatchObject({ valid: true });
    return document;
  }
  const operationOf = async (guard, options) =>
    (await documentOf((routes) => routes.post('/', guard, handler), options)).paths['/'].post;

  test('a route that holds only guards is a guard of those after it', async () => {
    const { paths } = await documentOf((routes) => {
      routes.all('/u/:id', validate({ params: { id: t.int() } }));
      routes.put('/u/:id', validate({ body: { name: t.string() } }), handler);
    });
    expect(Object.keys(paths['/u/{id}'])).toEqual(['put']);
    const { parameters, requestBody } = paths['/u/{id}'].put;
    expect(parameters[0].schema.type).toBe('integer');
    expect(requestBody.content['application/json'].schema.required).toEqual(['name']);
  });

  test('two names for one segment give one path', async () => {
    const { paths } = await documentOf((routes) => {
      routes.get('/u/:id', validate({ params: { id: t.int() } }), handler);
      routes.put('/u/:userId', validate({ params: { userId: t.int() } }), handler);
    });
    expect(Object.keys(paths)).toEqual(['/u/{id}']);
    expect(paths['/u/{id}'].put.parameters).toMatchObject([
      { name: 'id', schema: { type: 'integer' } },
    ]);
  });

  describe('a guarded Authorization header', () => {
    const headers = { authorization: t.string(), accept: t.string(), 'content-type': t.string() };

    test('is a security scheme, and no reserved header is a parameter', async () => {
      const { paths, components } = await documentOf((routes) =>
        routes.get('/', validate({ headers }), handler),
      );
      expect(paths['/'].get.parameters).toBeUndefined();
      expect(paths['/'].get.security).toEqual([{ Authorization: [] }]);
      expect(components.securitySchemes.Authorization).toEqual({
        type: 'apiKey',
        in: 'header',
        name: 'Authorization',
      });
    });

    test("uses the app's own scheme, and may be optional", async () => {
      const components = { securitySchemes: { jwt: { type: 'http', scheme: 'bearer' } } };
      const guard = validate({ headers: { authorization: t.string().optional() } });
      expect((await operationOf(guard, { components })).security).toEqual([{ jwt: [] }, {}]);
    });
  });

  test('a Zod schema with an id is one component, and keeps its parameters beside a date', async () => {
    const registered = z
      .object({ page: z.coerce.number(), since: z.coerce.date() })
      .meta({ id: `Search${kit.name.replace(' ', '')}` });
    const { paths, components } = await documentOf((routes) => {
      for (const path of ['/a', '/b']) {
        routes.post(path, validate({ query: registered, body: registered }), handler);
      }
    });
    expect(paths['/b'].post.parameters.map(({ name }) => name)).toEqual(['page', 'since']);
    expect(
      Object.keys(components.schemas).filter((name) => name.startsWith('Search')),
    ).toHaveLength(1);
  });

  test('a tagged union has a discriminator', async () => {
    class Card extends Struct({ kind: t.literal('card') }) {}
    class Cash extends Struct({ kind: t.literal('cash') }) {}
    const { requestBody } = await operationOf(validate(t.union([Card, Cash])));
    expect(requestBody.content['application/json'].schema.discriminator).toEqual({
      propertyName: 'kind',
      mapping: { card: '#/components/schemas/Card', cash: '#/components/schemas/Cash' },
    });
  });

  test('described responses merge by status, and x- keys go into the operation', async () => {
    const own = kit.createValidate({ openapi: { responses: { 401: null, 404: null } } });
    const operation = await operationOf(
      own({}, { openapi: { responses: { 404: t.string() }, 'x-team': 'a' } }),
    );
    expect(operation.responses[401]).toBeDefined();
    expect(operation.responses[404].content['application/json'].schema).toEqual({ type: 'string' });
    expect(operation['x-team']).toBe('a');
  });

  test('openapi: false leaves the route out', async () => {
    const { paths } = await documentOf((routes) => {
      routes.get('/hidden', validate({}, { openapi: false }), handler);
      routes.get('/shown', validate({}), handler);
    });
    expect(Object.keys(paths)).toEqual(['/shown']);
  });

  test.each([
    [
      '/1,2/x?filter={"status":["a"]}&rows=[{"n":1}]',
      200,
      { params: { ids: [1, 2] }, query: { filter: { status: ['a'] }, rows: [{ n: 1 }] } },
    ],
    [
      '/1/x?filter[status]=a&rows[0][n]=1',
      200,
      { query: { filter: { status: ['a'] }, rows: [{ n: 1 }] } },
    ],
    ['/1/x?rows=[{"n":"1"}]', 422, { errors: [{ pointer: '#/rows/0/n', code: 'type' }] }],
    ['/1/x?filter={', 422, { errors: [{ pointer: '#/filter' }] }],
  ])('%s is a %i', async (url, status, body) => {
    const guard = validate({
      params: { ids: t.array(t.int()) },
      query: {
        filter: t.object({ status: t.array(t.string()) }).optional(),
        rows: t.array(t.object({ n: t.int() })).optional(),
      },
    });
    const { listener } = appWith((routes) =>
      routes.get(
        '/:ids/x',
        guard.handle(({ params, query }) => ({ params, query })),
      ),
    );
    const answer = await request(listener).get(url);
    expect([answer.status, answer.body]).toMatchObject([status, body]);
  });

  describe('errorBody', () => {
    const errorBody = {
      schema: { why: t.array(t.string()) },
      from: ({ title, errors = [] }) => ({
        why: [title, ...errors.map((each) => each.code)],
        dropped: 1,
      }),
    };
    const send = (options, before, text) =>
      request(
        appWith(
          (routes) => routes.post('/', validate({ body: { a: t.int() } }, options), handler),
          before,
        ).listener,
      )
        .post('/')
        .type('json')
        .send(text);

    test.each([
      ['{}', 422, /,"required"\]\}$/],
      ['{', 400, /^\{"why":\["Bad Request"/],
    ])('answers %s with a %i in the format', async (text, status, pattern) => {
      const answer = await send({ errorBody }, [], text);
      expect([answer.status, answer.type, Object.keys(answer.body)]).toEqual([
        status,
        'application/json',
        ['why'],
      ]);
      expect(answer.text).toMatch(pattern);
    });

    test('is what the document shows for each refusal', async () => {
      const { responses } = await operationOf(validate({ body: { a: t.int() } }, { errorBody }));
      for (const status of [400, 413, 415, 422]) {
        expect(Object.keys(responses[status].content)).toEqual(['application/json']);
      }
    });

    test('is an option of problemHandler', async () => {
      const problems = kit.problemHandler({ errorBody });
      const guard = validate({ body: { a: t.int() } }, { onError: 'throw' });
      const isKoa = kit.name.startsWith('Koa');
      const { app, listener } = appWith(
        (routes) => routes.post('/', guard, handler),
        isKoa ? [problems] : [],
      );
      if (!isKoa) app.use(problems);
      const answer = await request(listener).post('/').send({});
      expect([answer.status, answer.type, answer.body.why[1]]).toEqual([
        422,
        'application/json',
        'required',
      ]);
    });

    test('needs a function', () => {
      expect(() => validate({}, { errorBody: { schema: t.string() } })).toThrow('needs from');
    });
  });

  test('audit names each route that is not guarded as it seems', () => {
    const { app } = appWith((routes) => {
      routes.get('/fine/:id', validate({ params: { id: t.int() } }), handler);
      routes.get('/open', handler);
      routes.get('/u/:id', validate({ params: { userId: t.int() } }), handler);
      routes.put('/leaky', validate({}, { responses: { 200: t.string() } }), handler);
    });
    expect(kit.audit(app).map(({ method, path, code }) => `${method} ${path} ${code}`)).toEqual([
      'GET /open unguarded',
      'GET /u/:id unknown_param',
      'PUT /leaky unenforced_responses',
    ]);
  });
});

test.each([
  [{}, ['skippable_guard']],
  [{ sensitive: true }, []],
  [{ sensitive: true, exclusive: true }, ['skippable_guard']],
])('audit of a Koa router with %j and a use() finds %j', (options, codes) => {
  const router = new Router({ prefix: '/api', ...options });
  router.use(koaAdapter.validate({ headers: { key: t.string() } }));
  router.get('/a', koaAdapter.validate({}), handler);
  const { app } = routerKits[3].appOf(() => [], router);
  expect(koaAdapter.audit(app).map(({ code }) => code)).toEqual(codes);
});

test('a path keeps the letters of a name, and under strict routing its final slash', () => {
  const app = express().set('strict routing', true);
  app.get('/:año/', expressAdapter.validate({ params: { año: t.int() } }), handler);
  expect(Object.keys(expressAdapter.openapi(app, { info }).paths)).toEqual(['/{año}/']);
});

test('a pattern that is not valid with the u flag means the same to Ajv', () => {
  const fits = new Ajv2020().compile(
    t
      .string()
      .pattern(/^[\w-.]+$/)
      .toJSONSchema(),
  );
  expect(['a-b.c', 'a b'].map((text) => fits(text))).toEqual([true, false]);
});

test('OpenAPI 3.0 keeps each of several types', () => {
  const { anyOf, nullable } = t.bigint().toJSONSchema({ target: 'openapi-3.0' });
  expect([anyOf.map(({ type }) => type), nullable]).toEqual([['string', 'integer'], undefined]);
});
