import assert from 'node:assert/strict';
import { test } from 'node:test';
import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import multer from 'multer';
import { Struct, t, type UploadedFile } from 'structgate';
import { createValidate, docs, dtoOf, openapi, problemHandler, validate } from 'structgate/express';
import type { DocsOptions, Handler, OpenApiDocument, OpenApiOptions } from 'structgate/express';
import type { Problem, ProblemError, ProblemIssue } from 'structgate/express';
import { de } from 'structgate/locales';
import { parseXml } from 'structgate/xml';
import { z } from 'zod';
import { ask, errorsOf, post } from './client';

class Order extends Struct({ items: t.array(t.object({ quantity: t.int().min(1) })) }) {}
const order = { items: [{ quantity: 2 }] };

const tenant = validate({ headers: { id: t.string().alias('X-Tenant') } });
const guard = validate(Order);
const create: Handler<typeof guard> = (req, res) => {
  const body: Order = res.locals.dto.body;
  res.status(201).json(req.dto.body.with({ items: body.items }));
};

void test('a refusal is a problem', async () => {
  const app = express().post('/', guard, create);
  assert.deepEqual((await ask(app, '/', post(order))).body, order);

  const error: ProblemIssue = {
    in: 'body',
    field: 'items[0].quantity',
    pointer: '#/items/0/quantity',
    code: 'too_small',
    message: 'must be at least 1',
    params: { min: 1 },
  };
  const problem: Problem = {
    type: 'about:blank',
    title: 'Unprocessable Content',
    status: 422,
    detail: 'The request has 1 error.',
    errors: [error],
  };
  const { status, type, body } = await ask(app, '/', post({ items: [{ quantity: 0 }] }));
  assert.deepEqual([status, type, body], [422, 'application/problem+json', problem]);
  assert.equal((await ask(app, '/', post('{'))).status, 400);
  assert.equal((await ask(app, '/', post('a', { 'content-type': 'text/csv' }))).status, 415);
});

void test('every source is typed, behind other middleware and other guards', async () => {
  const pass: RequestHandler = (_req, _res, next) => next();
  const sources = validate({
    params: { id: t.int() },
    query: { tags: t.array(t.string()).csv(), page: t.object({ size: t.int() }), all: t.boolean() },
    cookies: { theme: t.enum(['dark', 'light']) },
    body: z.object({ title: z.string() }),
  });
  const app = express().post('/:id', pass, tenant, sources, (req, res) => {
    const { params, query, headers, cookies, body } = req.dto;
    const numbers: number[] = [params.id, query.page.size];
    res.json([...numbers, query.tags, query.all, headers.id, cookies.theme, body.title]);
  });
  const sent = post({ title: 'a' }, { 'x-tenant': 'acme', cookie: 'theme=dark' });
  const { body } = await ask(app, '/7?tags=a,b&page[size]=5&all', sent);
  assert.deepEqual(body, [7, 5, ['a', 'b'], true, 'acme', 'dark', 'a']);
  assert.deepEqual(errorsOf(await ask(app, '/x?tags=a&all', post({}, { 'x-tenant': 'acme' }))), [
    'params id type',
    'query page required',
    'cookies theme required',
    'body title custom',
  ]);
});

void test('dtoOf reaches a guard from use(), and route() infers one', async () => {
  const app = express().use(express.json(), tenant);
  app.route('/').post(guard, (req, res) => {
    res.json([dtoOf(req, tenant).headers.id, req.dto.body.items.length]);
  });
  assert.deepEqual((await ask(app, '/', post(order, { 'x-tenant': 'acme' }))).body, ['acme', 1]);
});

void test('a decimal takes a number as JavaScript reads it', async () => {
  const app = express().post('/', validate(t.object({ amount: t.decimal(10, 2) })), (req, res) => {
    res.json(req.dto.body.amount);
  });
  assert.deepEqual((await ask(app, '/', post('{"amount":19.989999999999998}'))).body, '19.99');
});

void test('a rule can clone its info', async () => {
  const name = t.string().transform((_, info) => structuredClone(info).root);
  const app = express().post('/', validate(t.object({ name })), (req, res) => {
    res.json(req.dto.body.name);
  });
  for (const sent of [{ name: 'a' }, { name: 'a', undeclared: 1 }]) {
    assert.deepEqual((await ask(app, '/', post(sent))).body, sent);
  }
});

void test('the options of a route join the defaults', async () => {
  const strict = createValidate({
    strict: true,
    status: 400,
    accepts: ['json', 'form'],
    parsers: { 'application/xml': parseXml },
    messages: { required: 'is missing' },
    locales: { de },
    context: (req) => Promise.resolve({ taken: [req.path] }),
    maxErrors: 5,
    maxDepth: 8,
    maxParameters: 10,
  });
  const name = t.string().check((value, { context }) => !context.taken.includes(value));
  const parsers = { 'text/plain': (text: string) => ({ name: text }) };
  const named = strict(t.object({ name }), { parsers, maxBodyBytes: 64 });
  const app = express().post('/', named, (req, res) => void res.json(req.dto.body.name));

  for (const [type, text] of Object.entries({
    'application/x-www-form-urlencoded': 'name=ada',
    'application/xml': '<user><name>ada</name></user>',
    'text/plain': 'ada',
  })) {
    assert.equal((await ask(app, '/', post(text, { 'content-type': type }))).body, 'ada');
  }
  const refused = await ask(app, '/', post({ name: '/', more: 1 }, { 'accept-language': 'de' }));
  assert.deepEqual([refused.status, refused.header('content-language')], [400, 'de']);
  assert.deepEqual(errorsOf(refused), ['body name custom', 'body more unknown_key']);
  assert.equal(
    ((await ask(app, '/', post({}))).body as Problem).errors?.[0]?.message,
    'is missing',
  );
  assert.equal((await ask(app, '/', post({ name: 'a'.repeat(64) }))).status, 413);
});

void test("errors reach the app's own handlers", async () => {
  const labels: Record<ProblemIssue['in'], string> = {
    params: 'path',
    query: 'query',
    headers: 'header',
    cookies: 'cookie',
    body: 'form',
  };
  const own = validate(Order, {
    onError: (problem, _req, res) => res.json(problem.errors?.map((error) => labels[error.in])),
  });
  const note: ErrorRequestHandler = (error: ProblemError, _req, res, next) => {
    res.set('x-status', `${error.status} ${error.problem.status}`);
    next(error);
  };
  const app = express();
  app.post('/own', own);
  app.post('/throw', validate(Order, { onError: 'throw' }));
  app.post('/parser', express.json(), guard, create);
  app.use('/throw', note);
  app.use(problemHandler());

  const answered = await ask(app, '/own', post({}));
  assert.deepEqual([answered.status, answered.body], [422, ['form']]);
  const thrown = await ask(app, '/throw', post({}));
  assert.equal(thrown.header('x-status'), '422 422');
  assert.deepEqual(errorsOf(thrown), ['body items required']);
  const broken = await ask(app, '/parser', post('{'));
  assert.deepEqual([broken.status, broken.type], [400, 'application/problem+json']);
});

void test("multer's files are checked with the fields", async () => {
  const Profile = t.object({ age: t.int(), avatar: t.file().maxSize(9).mime(['image/*']) });
  const profile = validate(Profile, { accepts: ['multipart'] });
  const app = express().post('/', multer().any(), profile, (req, res) => {
    const { name, type, size, buffer }: UploadedFile = req.dto.body.avatar;
    res.json([req.dto.body.age, name, type, size, buffer?.toString('utf8')]);
  });
  const body = new FormData();
  body.set('age', '36');
  body.set('avatar', new Blob(['png'], { type: 'image/png' }), 'a.png');
  const answer = await ask(app, '/', { method: 'POST', body });
  assert.deepEqual(answer.body, [36, 'a.png', 'image/png', 3, 'png']);
});

void test('the routes are described', async () => {
  const described = validate(
    { params: { id: t.int() }, body: Order },
    {
      openapi: {
        summary: 'Replace an order',
        description: 'All of it.',
        tags: ['orders'],
        operationId: 'replace',
        deprecated: true,
        security: [{ key: [] }],
        responses: { 200: { id: t.int() }, 204: null, default: t.string() },
      },
    },
  );
  const shop = express().put('/orders/:id', described);
  const app = express().use('/shop', shop);
  const options: OpenApiOptions = {
    info: { title: 'Shop', version: '1' },
    servers: [{ url: '/' }],
    tags: [{ name: 'orders' }],
    components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
    mounts: { '/shop': shop },
  };
  const document: OpenApiDocument = openapi(app, options);
  const operation = document.paths['/shop/orders/{id}']?.put;
  assert.deepEqual([operation?.operationId, operation?.tags], ['replace', ['orders']]);
  assert.equal(operation?.parameters?.[0]?.in, 'path');
  assert.deepEqual(operation.requestBody?.content['application/json']?.schema, {
    $ref: '#/components/schemas/Order',
  });
  for (const status of [200, 204, 422, 'default']) assert.ok(status in operation.responses);

  const page: DocsOptions = { ...options, path: '/api' };
  app.use(docs(app, page));
  assert.deepEqual((await ask(app, '/api/openapi.json')).body, document);
});
