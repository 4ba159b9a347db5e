import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import Koa from 'koa';
import { Struct, t } from 'structgate';
import { createValidate, docs, dtoOf, openapi, problemHandler, validate } from 'structgate/koa';
import type { DocsOptions, Guard, Handler, OpenApiDocument, OpenApiOptions } from 'structgate/koa';
import type { Problem, ProblemError, ProblemIssue } from 'structgate/koa';
import type { Validate, ValidateOptions } from 'structgate/koa';
import { ask, errorsOf, post } from './client';

class Note extends Struct({ text: t.string().nonEmpty() }) {}

const guard: Guard<{ body: Note }> = validate(Note);
const create: Handler<typeof guard> = (ctx) => {
  ctx.body = ctx.state.dto.body;
};

void test('the DTOs are in the state', async () => {
  const tenant = validate({ headers: { id: t.string().alias('X-Tenant') } });
  const router = new Router();
  router.post('/notes', guard, create);
  router.post('/notes/:id', validate({ params: { id: t.int() }, body: Note }), (ctx) => {
    const id: number = ctx.state.dto.params.id;
    ctx.body = [id, ctx.state.dto.body.text, dtoOf(ctx, tenant).headers.id];
  });
  const app = new Koa().use(tenant).use(router.routes());
  const sent = post({ text: 'a', more: 1 }, { 'x-tenant': 'acme' });
  assert.deepEqual((await ask(app, '/notes', sent)).body, { text: 'a' });
  assert.deepEqual((await ask(app, '/notes/7', sent)).body, [7, 'a', 'acme']);
  const refused = await ask(app, '/notes', post({}));
  assert.deepEqual([refused.status, refused.type], [422, 'application/problem+json']);
  assert.deepEqual(errorsOf(refused), ['headers X-Tenant required']);
});

void test("errors reach the app's own handlers", async () => {
  const fieldsOf = ({ errors = [] }: Problem) => errors.map(({ field }: ProblemIssue) => field);
  const throwing = createValidate({ onError: 'throw', context: (ctx) => ({ taken: [ctx.path] }) });
  const router = new Router();
  router.post(
    '/own',
    throwing(Note, { onError: (problem, ctx) => (ctx.body = fieldsOf(problem)) }),
  );
  router.post('/throw', throwing(Note));
  router.get('/gone', (ctx) => ctx.throw(410, 'It was here.'));
  const seen: unknown[] = [];
  const note: Koa.Middleware = (_ctx, next) =>
    next().catch((error: unknown) => {
      seen.push((error as Partial<ProblemError>).problem?.status);
      throw error;
    });
  const app = new Koa().use(problemHandler()).use(note).use(bodyParser()).use(router.routes());

  const own = await ask(app, '/own', post({}));
  assert.deepEqual([own.status, own.body], [422, ['text']]);
  assert.deepEqual(errorsOf(await ask(app, '/throw', post({}))), ['body text required']);
  assert.deepEqual(seen, [422]);
  const gone: Problem = { type: 'about:blank', title: 'Gone', status: 410, detail: 'It was here.' };
  assert.deepEqual((await ask(app, '/gone')).body, gone);
});

const base = createValidate({ strict: true });
const shared: ValidateOptions = { maxErrors: 5 };

export const wrappers: (typeof validate)[] = [
  base,
  (spec) => base(spec),
  (spec, options) => base(spec, { ...shared, ...options }),
  (spec, options?: ValidateOptions) => base(spec, options),
];
export const makers: (typeof base)[] = [validate];

const withMissing: Validate = (spec, options) => {
  const tags = options?.openapi?.tags ?? ['notes'];
  const responses = { 404: null, ...options?.openapi?.responses };
  return base(spec, { ...options, openapi: { ...options?.openapi, tags, responses } });
};

void test('the routes are described, through a wrapper too', async () => {
  const router = new Router({ prefix: '/v1' });
  router.post('/notes', withMissing(Note, { openapi: { responses: { 201: Note } } }), create);
  const options: OpenApiOptions = { info: { title: 'Notes', version: '1' } };
  const app = new Koa();
  app.use(docs(app, options satisfies DocsOptions)).use(router.routes());
  const document: OpenApiDocument = openapi(app, options);
  const operation = document.paths['/v1/notes']?.post;
  assert.deepEqual(operation?.tags, ['notes']);
  for (const status of [201, 404, 422]) assert.ok(status in operation.responses);
  assert.deepEqual((await ask(app, '/docs/openapi.json')).body, document);
});
