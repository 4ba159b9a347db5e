import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import Router from '@koa/router';
import Koa from 'koa';
import { Problem, problem, response, Struct, t } from 'structgate';
import { audit, auth, createValidate, openapi, problemHandler } from 'structgate/koa';
import { ask } from './client';

export class Note extends Struct({
  id: t.int(),
  kind: t.enum(['plain', 'urgent']).default('plain'),
}) {}

export const api = createValidate({ strictResponses: true, responses: { '4XX': Problem } });
export const signedIn = auth.bearer((token, ctx) => token === 'ok' && { path: ctx.path });

const row = { id: 1, kind: 'urgent', hash: 'x' } as const;
const one = api({}, { responses: { 200: Note } });
const lines = api({}, { responses: { 200: response(Note, { type: 'application/jsonl' }) } });

const router = new Router()
  .get(
    '/me',
    api({ auth: signedIn }, { responses: { 200: t.string() } }).handle(
      ({ auth }, ctx) => auth.path + String(signedIn.of(ctx)?.path),
    ),
  )
  .get(
    '/body',
    one.handle((_, ctx) => {
      ctx.body = row;
      return ctx;
    }),
  )
  .get(
    '/unfilled',
    one.handle(() => ({ id: 1 })),
  )
  .get(
    '/status',
    one.handle((_, ctx) => {
      ctx.status = 201;
      return row;
    }),
  )
  .get(
    '/missing',
    one.handle(() => problem(404)),
  )
  .get(
    '/lines',
    lines.handle(() => Readable.from([row])),
  )
  .put(
    '/file',
    api(t.file(), { responses: { 200: t.int() } }).handle(({ body }) => body.size),
  );
const app = new Koa().use(problemHandler()).use(router.routes());
app.silent = true;

void test('auth gives the user', async () => {
  assert.equal((await ask(app, '/me', { headers: { authorization: 'Bearer ok' } })).body, '/me/me');
  assert.equal((await ask(app, '/me')).status, 401);
  assert.deepEqual(audit(app), []);
  const { paths } = openapi(app, { info: { title: 'Notes', version: '1' } });
  assert.deepEqual(paths['/me']?.get?.security, [{ bearerAuth: [] }]);
});

void test('strictResponses filters the body, and fills in no default', async () => {
  assert.deepEqual((await ask(app, '/body')).body, { id: 1, kind: 'urgent' });
  assert.equal((await ask(app, '/unfilled')).status, 500);
});

void test('a handler chooses a status, a problem or a stream', async () => {
  const assigned = await ask(app, '/status');
  assert.deepEqual([assigned.status, assigned.body], [201, { id: 1, kind: 'urgent' }]);
  const missing = await ask(app, '/missing');
  assert.deepEqual([missing.status, missing.type], [404, 'application/problem+json']);
  assert.equal((await ask(app, '/lines')).body, '{"id":1,"kind":"urgent"}\n');
  assert.equal((await ask(app, '/file', { method: 'PUT', body: Buffer.from('abc') })).body, 3);
});
