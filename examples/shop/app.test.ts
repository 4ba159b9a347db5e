import assert from 'node:assert/strict';
import { test } from 'node:test';
import { audit } from 'structgate/express';
import { app } from './app.ts';
import { db } from './database/client.ts';
import { guest } from './testing.ts';

test('every route has a guard, and needs sign-in unless it is marked as public', () => {
  assert.deepEqual(audit(app, { auth: true }), []);
});

test('the API docs describe the routes', async () => {
  const { body } = await guest.get('/docs/openapi.json').expect(200);
  assert.deepEqual(body.paths['/orders'].post.security, [{ bearerAuth: [] }]);
});

test('an unknown route gets a problem', async () => {
  await guest
    .get('/nothing')
    .expect(404)
    .expect('Content-Type', /problem\+json/);
});

test('a database error is logged, and not sent', async (t) => {
  const log = t.mock.method(console, 'error', () => undefined);
  await db.execute('alter table products rename to moved');
  t.after(() => db.execute('alter table moved rename to products'));

  await guest.get('/products').expect(500, {
    type: 'about:blank',
    title: 'Internal Server Error',
    status: 500,
    detail: 'Internal Server Error.',
  });
  assert.equal(log.mock.callCount(), 1);
});
