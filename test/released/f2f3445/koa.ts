import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { test } from 'node:test';
import Router from '@koa/router';
import Koa from 'koa';
import { reply, Struct, t, type Responses, type Schema } from 'structgate';
import { audit, createValidate, docs, dtoOf, openapi } from 'structgate/koa';
import { problemHandler, validate } from 'structgate/koa';
import type { AuditFinding, AuditOptions, EndpointHandler, Guard, Handler } from 'structgate/koa';
import type { ProblemHandlerOptions, Validate, ValidateOptions } from 'structgate/koa';
import { ask, errorsOf, post } from './client';

export class Note extends Struct({ id: t.int(), text: t.string() }) {}

const common = { 404: { missing: t.int() } };
export const api: Validate<typeof common> = createValidate({ responses: common });

const own = { 200: Note };
const options: ValidateOptions<typeof own> = { responses: own };
export const guard: Guard<{ params: { id: number } }, typeof own, typeof common> = api(
  { params: { id: t.int() } },
  options,
);

const show: EndpointHandler<typeof guard> = ({ params: { id } }, ctx) => {
  if (id === 0) return reply(404, { missing: id });
  ctx.set('x-path', ctx.path);
  return { id, text: 'a', owner: 'ada' };
};

const bodyOf = <S extends Schema, R extends Responses>(body: S, given: ValidateOptions<R>) =>
  api({ body }, { ...given, strict: true });

void test('an endpoint answers with what is declared', async () => {
  const router = new Router();
  router.get('/notes/:id', guard.handle(show));
  const copy = bodyOf(Note, { responses: { 201: Note } }).handle(({ body }) => body);
  const byHand = validate({}).handle((_, ctx) => {
    ctx.body = 'own';
    return ctx;
  });
  router.post('/notes', copy).get('/own', byHand);
  const app = new Koa().use(router.routes());

  const found = await ask(app, '/notes/7');
  assert.deepEqual([found.body, found.header('x-path')], [{ id: 7, text: 'a' }, '/notes/7']);
  const missing = await ask(app, '/notes/0');
  assert.deepEqual([missing.status, missing.body], [404, { missing: 0 }]);
  assert.deepEqual(errorsOf(await ask(app, '/notes/x')), ['params id type']);
  assert.equal((await ask(app, '/notes', post({ id: 1, text: 'a' }))).status, 201);
  assert.equal((await ask(app, '/own')).body, 'own');
});

void test('a signed cookie counts only with its signature', async () => {
  const session = validate({ signedCookies: { user: t.string() } });
  const greet: Handler<typeof session> = (ctx) => {
    ctx.body = [ctx.state.dto.signedCookies.user, dtoOf(ctx, session).signedCookies.user];
  };
  const app = new Koa({ keys: ['key'] }).use(session).use(greet);
  const signature = createHmac('sha1', 'key').update('user=ada').digest('base64url');
  const send = (cookie: string) => ask(app, '/', { headers: { cookie } });
  assert.deepEqual((await send(`user=ada; user.sig=${signature}`)).body, ['ada', 'ada']);
  assert.deepEqual(errorsOf(await send('user=ada')), ['cookies user required']);
});

void test("thrown refusals have the app's format", async () => {
  const schema = t.object({ code: t.int() });
  const format: ProblemHandlerOptions<typeof schema> = {
    errorBody: { schema, from: ({ status }) => ({ code: status }) },
  };
  const hook = validate(Note, { onError: 'throw', verify: (_, ctx) => ctx.path === '/signed' });
  const app = new Koa().use(problemHandler(format)).use(hook);
  assert.deepEqual((await ask(app, '/signed', post({}))).body, { code: 422 });
  assert.deepEqual((await ask(app, '/other', post({}))).body, { code: 403 });
});

void test('the routes are described and audited', async () => {
  const router = new Router();
  router.get('/notes/:id', guard.handle(show)).post('/open', () => {});
  const app = new Koa().use(router.routes());
  const findings: AuditFinding[] = audit(app, {} satisfies AuditOptions);
  assert.deepEqual(
    findings.map(({ method, path, code }) => [method, path, code]),
    [['POST', '/open', 'unguarded']],
  );
  const info = { title: 'Notes', version: '1' };
  const document = openapi(app, { info });
  const responses = document.paths['/notes/{id}']?.get?.responses ?? {};
  for (const status of [200, 404, 422]) assert.ok(status in responses);
  assert.deepEqual((await ask(app.use(docs(app, { info })), '/docs/openapi.json')).body, document);
});
