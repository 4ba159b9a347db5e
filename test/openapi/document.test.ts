import Router from '@koa/router';
import { validate as validateDocument } from '@readme/openapi-parser';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import express5 from 'express';
import express4 from 'express4';
import Koa from 'koa';
import { Struct, t } from 'structgate';
import * as expressAdapter from 'structgate/express';
import * as koaAdapter from 'structgate/koa';
import request from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { routerKits } from '../support/routers';

const info = { title: 'Shop', version: '1' };
const handler = () => undefined;

class Category extends Struct({
  name: t.string(),
  children: t.array(t.lazy(() => Category)).default([]),
}) {}
class User extends Struct({
  fullName: t.string().alias('full_name'),
  password: t.string().secret(),
  likes: t.struct(Category).optional(),
}) {}
const Search = Struct(
  {
    perPage: t.int().default(20).describe('Page size'),
    tag: t.array(t.string()).optional(),
    ids: t.array(t.int()).csv().optional(),
    price: t.object({ from: t.number() }).optional(),
    filter: t.json(t.object({ a: t.int() })),
  },
  { rename: 'snake' },
);
const Tree = z.object({
  label: z.string().meta({ id: 'Label' }),
  kids: z.array(z.lazy(() => Tree)),
});

function build({ validate, openapi, router, mount, appOf, optionalId }) {
  const [root, org, users] = [router(), router(), router()];
  users.get('/public', handler);
  users.use(validate({ headers: { key: t.string().alias('X-Api-Key') } }));
  users.get('/', validate({ query: Search, cookies: { sid: t.string() } }), handler);
  users.post(
    '/',
    validate(User, {
      accepts: ['json', 'form'],
      openapi: {
        operationId: 'create',
        tags: ['users'],
        security: [{ key: [] }],
        responses: { 201: User, 204: null },
      },
    }),
    handler,
  );
  users.put(
    '/:id/avatar',
    validate({
      params: { id: t.int() },
      body: { file: t.file(), rows: t.array(t.object({ n: t.int() })) },
    }),
    handler,
  );
  users.get('/me', handler);
  mount(org, '/:org/users', users);
  mount(root, '/v1.0', org);
  root.use('/admin', validate({ query: { token: t.string() } }));
  root.get('/admin/stats', handler);
  root.get('/administrator', handler);
  root.patch(
    `/notes${optionalId}`,
    validate(User.partial(), { status: 400, openapi: { operationId: 'note' } }),
    handler,
  );
  root.all(
    '/any',
    validate({ query: z.object({ q: z.string() }), headers: v.object({}), body: Tree }),
    handler,
  );
  root.get(/^\/pattern/, validate({ query: {} }), handler);
  const { app, listener } = appOf(() => [], root);
  const components = {
    securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Api-Key' } },
  };
  return { listener, document: openapi(app, { info, components }) };
}

const { document, listener } = build(routerKits[1]);
const users = document.paths['/v1.0/{org}/users'];

test.each(routerKits)(
  '$name gives the same document, and its shared guards do run',
  async (kit) => {
    const built = build(kit);
    expect(built.document).toEqual(document);
    await request(built.listener).get('/v1.0/a/users/me').expect(422);
  },
);

test('it lists the guarded routes and no others', () => {
  expect(
    Object.entries(document.paths).map(([path, item]) => `${Object.keys(item).join()} ${path}`),
  ).toEqual([
    'get,post /v1.0/{org}/users',
    'put /v1.0/{org}/users/{id}/avatar',
    'get /v1.0/{org}/users/me',
    'get /admin/stats',
    'patch /notes',
    'patch /notes/{id}',
    'get,post,put,patch,delete /any',
  ]);
  expect(document['x-undocumented-routes']).toEqual(['GET /^\\/pattern/']);
  expect(document.paths['/notes/{id}'].patch).toMatchObject({
    operationId: 'note2',
    requestBody: { required: false },
  });
});

test('parameters have their wire names, defaults and styles', () => {
  expect(users.get.parameters).toMatchObject([
    { name: 'org', in: 'path', required: true },
    { name: 'X-Api-Key', in: 'header', required: true },
    {
      name: 'per_page',
      in: 'query',
      required: false,
      description: 'Page size',
      schema: { type: 'integer', default: 20 },
    },
    { name: 'tag', style: 'form', explode: true },
    { name: 'ids', style: 'form', explode: false },
    { name: 'price', style: 'deepObject', explode: true },
    {
      name: 'filter',
      required: true,
      content: { 'application/json': { schema: { type: 'object' } } },
    },
    { name: 'sid', in: 'cookie' },
  ]);
});

test('bodies and answers refer to named components', () => {
  const ref = (name) => ({ schema: { $ref: `#/components/schemas/${name}` } });
  expect(users.post).toMatchObject({
    tags: ['users'],
    security: [{ key: [] }],
    requestBody: {
      required: true,
      content: {
        'application/json': ref('User'),
        'application/x-www-form-urlencoded': ref('User'),
      },
    },
    responses: {
      201: { content: { 'application/json': ref('UserOutput') } },
      422: { content: { 'application/problem+json': ref('Problem') } },
    },
  });
  expect(Object.keys(users.post.responses)).toEqual(['201', '204', '400', '413', '415', '422']);
  expect(Object.keys(document.components.schemas.UserOutput.properties)).toEqual([
    'full_name',
    'likes',
  ]);
});

test('a body with a file is multipart', () => {
  expect(document.paths['/v1.0/{org}/users/{id}/avatar'].put.requestBody.content).toEqual({
    'multipart/form-data': {
      schema: expect.objectContaining({
        properties: expect.objectContaining({ file: { type: 'string', format: 'binary' } }),
      }),
      encoding: { rows: { contentType: 'application/json' } },
    },
  });
});

test('@readme/openapi-parser accepts it', async () => {
  expect(await validateDocument(JSON.parse(JSON.stringify(document)))).toMatchObject({
    valid: true,
  });
});

test('Ajv accepts every schema in it, and they hold for real requests and answers', async () => {
  const ajv = addFormats(new Ajv2020()).addKeyword('components');
  const compile = (schema) => ajv.compile({ ...schema, components: document.components });
  const schemasIn = (node) =>
    typeof node === 'object' && node
      ? Object.entries(node).flatMap(([key, value]) =>
          key === 'schema' ? [value] : schemasIn(value),
        )
      : [];
  for (const schema of [
    ...schemasIn(document.paths),
    ...Object.values(document.components.schemas),
  ]) {
    compile(schema);
  }

  const takesTree = compile(
    document.paths['/any'].post.requestBody.content['application/json'].schema,
  );
  expect(
    [
      { label: 'a', kids: [] },
      { label: 'a', kids: [{ label: 1, kids: [] }] },
    ].map((tree) => takesTree(tree)),
  ).toEqual([true, false]);
  const response = await request(listener).get('/admin/stats').expect(422);
  expect(compile(document.components.schemas.Problem)(response.body)).toBe(true);
});

describe('a mount that cannot be read is named, and taken from the user', () => {
  const guarded = (router, { validate }) => (
    router.get('/stats', validate({ query: {} }), handler),
    router
  );
  const pathsOf = (adapter, app, mounts) =>
    Object.keys(adapter.openapi(app, { info, mounts }).paths);

  test.each([
    ['4', express4],
    ['5', express5],
  ])('an Express %s sub-app, and a router on a RegExp', (_, express) => {
    const [sub, router] = [
      guarded(express(), expressAdapter),
      guarded(express.Router(), expressAdapter),
    ];
    const app = express()
      .use('/sub', sub)
      .use(/^\/v\d/, router);
    expect(() => pathsOf(expressAdapter, app, {})).toThrow(/sub-app at \/sub.*mounts/);
    expect(() => pathsOf(expressAdapter, app, { '/sub': sub })).toThrow(
      /router with the route \/stats.*mounts/,
    );
    expect(pathsOf(expressAdapter, app, { '/sub': sub, '/v1': router })).toEqual([
      '/sub/stats',
      '/v1/stats',
    ]);
  });

  test('Express 5 before its router kept mount paths', () => {
    const router = guarded(express5.Router(), expressAdapter);
    const app = express5().use('/api', router);
    delete app.router.stack[0].rawPath;
    expect(() => pathsOf(expressAdapter, app, {})).toThrow(/mounts/);
    expect(pathsOf(expressAdapter, app, { '/api': router })).toEqual(['/api/stats']);
  });

  test('but the mount RegExp of Express before 4.20 can be read', () => {
    const app = express4().use('/:org', guarded(express4.Router(), expressAdapter));
    app._router.stack.at(-1).regexp = new RegExp(String.raw`^\/(?:([^\/]+?))\/?(?=\/|$)`, 'i');
    expect(pathsOf(expressAdapter, app, {})).toEqual(['/{org}/stats']);
  });

  test('a wrapped Koa router', () => {
    const router = guarded(new Router({ prefix: '/v1' }), koaAdapter);
    const app = new Koa().use((ctx, next) => router.routes()(ctx, next));
    expect(() => pathsOf(koaAdapter, app, {})).toThrow(/mounts/);
    expect(pathsOf(koaAdapter, app, { '/': router })).toEqual(['/v1/stats']);
  });
});

test('a file of text is described as text', () => {
  const app = express5().put('/', expressAdapter.validate(t.file().mime(['text/csv'])), handler);
  expect(expressAdapter.openapi(app, { info }).paths['/'].put.requestBody.content).toEqual({
    'text/csv': { schema: { type: 'string' } },
  });
});

test.each([
  [t.file().mime(['image/png', 'image/*']), ['image/png', 'image/*'], true],
  [t.file().optional(), ['application/octet-stream'], false],
])('a body that is one file is described by its media types (%#)', (file, types, required) => {
  const app = express5().put('/', expressAdapter.validate(file), handler);
  const schema = { type: 'string', format: 'binary' };
  expect(expressAdapter.openapi(app, { info }).paths['/'].put.requestBody).toEqual({
    required,
    content: Object.fromEntries(types.map((type) => [type, { schema }])),
  });
});
