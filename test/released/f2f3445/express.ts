import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { after, test } from 'node:test';
import express, { type ErrorRequestHandler } from 'express';
import { reply, response, Struct, t } from 'structgate';
import type { ErrorBody, ReplyOptions, ResponseOptions, UploadedFile } from 'structgate';
import { audit, createValidate, docs, dtoOf, openapi } from 'structgate/express';
import { problemHandler, validate } from 'structgate/express';
import type { AuditFinding, AuditOptions, EndpointHandler, Handler } from 'structgate/express';
import type { ProblemHandlerOptions } from 'structgate/express';
import { z } from 'zod';
import { ask, errorsOf, post } from './client';

export class NewUser extends Struct({ email: t.string().email(), password: t.string().secret() }) {}
export class User extends Struct({
  id: t.bigint(),
  email: t.string(),
  bio: t.string().optional(),
}) {}

const created: ResponseOptions<'application/json'> = {
  description: 'Created',
  headers: { 'Cache-Control': 'no-store', Location: t.string().optional() },
};
export const guard = validate(NewUser, {
  context: (req) => ({ user: req.get('x-user') }),
  responses: { 201: response(User, created), 303: null, 409: { field: t.string() } },
  openapi: { operationId: 'create', 'x-team': 'accounts', responses: { 503: response(null) } },
});

const createUser: EndpointHandler<typeof guard> = async ({ body, context }, req, res) => {
  const known: ReplyOptions = { headers: { Location: '/users/1' } };
  if (context.user) return reply(303, undefined, known);
  if (req.get('x-own')) return res.status(202).json('own');
  if (body.email === 'root@example.com') return reply(409, { field: 'email' });
  return Promise.resolve({ id: 1n, email: body.email, bio: null, hash: body.password });
};

const ada = { email: 'ada@example.com', password: 'p' };

void test('an endpoint answers with what is declared', async () => {
  const app = express().post('/', guard.handle(createUser));
  const made = await ask(app, '/', post(ada));
  assert.deepEqual([made.status, made.type], [201, 'application/json']);
  assert.deepEqual(made.body, { id: '1', email: ada.email });
  assert.equal(made.header('cache-control'), 'no-store');

  const taken = await ask(app, '/', post({ ...ada, email: 'root@example.com' }));
  assert.deepEqual([taken.status, taken.body], [409, { field: 'email' }]);
  const moved = await ask(app, '/', { ...post(ada, { 'x-user': 'ada' }), redirect: 'manual' });
  assert.deepEqual([moved.status, moved.header('location')], [303, '/users/1']);
  const own = await ask(app, '/', post(ada, { 'x-own': '1' }));
  assert.deepEqual([own.status, own.body], [202, 'own']);
  assert.deepEqual(errorsOf(await ask(app, '/', post({ password: 'p' }))), ['body email required']);
});

void test('other kinds of result', async () => {
  const api = createValidate({ responses: { 404: { missing: t.string() } } });
  const csv = api({}, { responses: { 200: response(null, { type: 'text/csv' }) } });
  const endpoints = [
    [validate({}).handle(() => ({ any: 1 })), 200, { any: 1 }],
    [validate({}).handle(() => undefined), 204, ''],
    [validate({}).handle(() => reply(202, [1])), 202, [1]],
    [api({}).handle(() => ({ any: 1 })), 200, { any: 1 }],
    [api({}).handle(() => reply(404, { missing: 'user' })), 404, { missing: 'user' }],
    [api({}, { responses: { 204: null } }).handle(() => reply(204)), 204, ''],
    [api({}, { responses: { 200: z.string().trim() } }).handle(() => ' a '), 200, 'a'],
    [csv.handle(() => 'id\n'), 200, 'id\n'],
    [csv.handle(() => Buffer.from('id\n')), 200, 'id\n'],
    [csv.handle(() => Readable.from(['id', '\n'])), 200, 'id\n'],
  ] as const;
  for (const [endpoint, status, body] of endpoints) {
    const answer = await ask(express().use(endpoint), '/');
    assert.deepEqual([answer.status, answer.body], [status, body]);
  }
});

void test("a misfit is the server's fault", async () => {
  const failed: ErrorRequestHandler = (error: Error, _req, res, next) =>
    error.cause ? void res.status(500).end() : next(error);
  const endpoint = validate({}, { responses: { 200: t.int() } }).handle(() => 0.5);
  const { status, body } = await ask(express().use(endpoint).use(failed), '/');
  assert.deepEqual([status, body], [500, '']);
});

void test("errorBody gives refusals the app's format", async () => {
  const schema = { message: t.string(), count: t.int() };
  const errorBody: ErrorBody<typeof schema> = {
    schema,
    from: ({ title, errors = [] }) => ({ message: title, count: errors.length }),
  };
  const options: ProblemHandlerOptions<typeof schema> = { errorBody };
  const app = express();
  app.post('/guard', createValidate({ errorBody })(NewUser));
  app.post('/parser', express.json());
  app.use(problemHandler(options));
  const { status, type, body } = await ask(app, '/guard', post({}));
  assert.deepEqual([status, type], [422, 'application/json']);
  assert.deepEqual(body, { message: 'Unprocessable Content', count: 2 });
  const broken = await ask(app, '/parser', post('{'));
  assert.deepEqual(broken.body, { message: 'Bad Request', count: 0 });
});

void test('a webhook is verified by its bytes', async () => {
  class Paid extends Struct({ type: t.literal('paid'), id: t.bigint() }) {}
  class Lost extends Struct({ type: t.literal('lost') }) {}
  const Event = t.union([Paid, Lost], { otherwise: t.object({ type: t.string() }) });
  const hook = validate(Event, {
    verify: (bytes, req) => Promise.resolve(req.get('x-size') === String(bytes.length)),
    parsers: { 'text/plain': 'json' },
    duplicateKeys: 'refuse',
  });
  const app = express().use(hook.handle(({ body }) => [body instanceof Paid ? `${body.id}` : '']));
  const send = (text: string, size = text.length) =>
    ask(app, '/', post(text, { 'content-type': 'text/plain', 'x-size': `${size}` }));
  assert.deepEqual((await send('{"type":"paid","id":9007199254740993}')).body, [
    '9007199254740993',
  ]);
  assert.deepEqual((await send('{"type":"new"}')).body, ['']);
  assert.deepEqual(errorsOf(await send('{"type":"paid"}')), ['body id required']);
  assert.deepEqual(errorsOf(await send('{"type":"a","type":"b"}')), ['body type conflict']);
  assert.equal((await send('{}', 0)).status, 403);
});

void test('a query has dotted keys and JSON text', async () => {
  const range = t.object({ min: t.int() });
  const search = validate({ query: { age: range, size: range } }, { dottedKeys: true });
  const list: Handler<typeof search> = (req, res) => {
    res.json([req.dto.query.age.min, dtoOf(req, search).query.size.min]);
  };
  const app = express().get('/', search, list);
  assert.deepEqual((await ask(app, '/?age.min=1&size={"min":2}')).body, [1, 2]);
});

const dir = mkdtempSync(join(tmpdir(), 'uploads-'));
after(() => rmSync(dir, { recursive: true }));

void test('the guard reads uploads itself', async () => {
  const Album = t.object({ year: t.int(), photos: t.array(t.file().maxSize(4)) });
  const textOf = ({ path, buffer }: UploadedFile) =>
    path ? `disk ${readFileSync(path, 'utf8')}` : `memory ${String(buffer)}`;
  const send = (uploads: { dir?: string; maxFiles?: number }, ...photos: string[]) => {
    const album = createValidate({ uploads: { maxBytes: 4096 } })(Album, {
      accepts: ['multipart'],
      uploads,
    });
    const app = express().use(album.handle(({ body }) => [body.year, ...body.photos.map(textOf)]));
    const form = new FormData();
    form.set('year', '2024');
    for (const photo of photos) form.append('photos', new Blob([photo]), 'a.png');
    return ask(app, '/', { method: 'POST', body: form });
  };
  assert.deepEqual((await send({}, 'a')).body, [2024, 'memory a']);
  assert.deepEqual((await send({ dir }, 'a', 'b')).body, [2024, 'disk a', 'disk b']);
  assert.deepEqual(errorsOf(await send({}, 'large')), ['body photos[0] too_big']);
  assert.equal((await send({ maxFiles: 1 }, 'a', 'b')).status, 413);
});

void test('the routes are described and audited', async () => {
  const app = express();
  app.post('/users', guard.handle(createUser));
  app.post('/loose', validate(NewUser, { responses: { 200: User }, openapi: false }), () => {});
  app.get('/open', () => {});
  app.get('/users/:name', validate({ params: { id: t.int() } }).handle(String));

  const info = { title: 'Accounts', version: '1' };
  const document = openapi(app, { info });
  assert.ok(!('/loose' in document.paths));
  const operation = document.paths['/users']?.post;
  assert.equal(operation?.['x-team'], 'accounts');
  assert.deepEqual(operation.responses[201]?.content?.['application/json']?.schema, {
    $ref: '#/components/schemas/User',
  });
  assert.ok(operation.responses[201].headers?.Location);
  for (const status of [303, 409, 422, 503]) assert.ok(status in operation.responses);

  const options: AuditOptions = { mounts: {} };
  const paths: Record<AuditFinding['code'], string[]> = {
    unguarded: ['/open'],
    unknown_param: ['/users/:name'],
    skippable_guard: [],
    unenforced_responses: ['/loose'],
  };
  for (const [code, expected] of Object.entries(paths)) {
    const found = audit(app, options).filter((finding) => finding.code === code);
    assert.deepEqual(
      found.map(({ path }) => path),
      expected,
    );
  }
  app.use(docs(app, { info }));
  assert.deepEqual((await ask(app, '/docs/openapi.json')).body, document);
});
