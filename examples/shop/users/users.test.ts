import assert from 'node:assert/strict';
import { test } from 'node:test';
import { db } from '../database/client.ts';
import { sessions } from '../database/tables.ts';
import { guest, newUser } from '../testing.ts';

const password = 'long enough';

test('a user registers and signs in, and the password hash is never sent', async () => {
  const created = await guest
    .post('/users')
    .send({ email: ' Ada@Example.com', password })
    .expect(201);
  assert.deepEqual(Object.keys(created.body), ['id', 'email', 'role', 'createdAt']);

  const { body } = await guest
    .post('/sessions')
    .send({ email: 'ada@example.com', password })
    .expect(201);
  await guest.get('/me').auth(body.token, { type: 'bearer' }).expect(200, created.body);
});

test('an address has only one account', async () => {
  const bob = { email: 'bob@example.com', password };
  await guest.post('/users').send(bob).expect(201);
  const { body } = await guest.post('/users').send(bob).expect(409);
  assert.equal(body.errors[0].field, 'email');
});

test('a new password needs eight characters', async () => {
  await guest.post('/users').send({ email: 'dan@example.com', password: 'short' }).expect(422);
});

test('nobody registers as an admin', async () => {
  const eve = { email: 'eve@example.com', password, role: 'admin' };
  const { body } = await guest.post('/users').send(eve).expect(422);
  assert.equal(body.errors[0].code, 'unknown_key');
});

test('a wrong password or an unknown address is a 401', async () => {
  const email = 'carol@example.com';
  await guest.post('/sessions').send({ email, password }).expect(401);
  await guest.post('/users').send({ email, password }).expect(201);
  await guest
    .post('/sessions')
    .send({ email, password: 'wrong' })
    .expect(401)
    .expect('WWW-Authenticate', 'Bearer');
});

test('a missing, wrong or expired token is a 401', async () => {
  await guest.get('/me').expect(401);
  await guest.get('/me').auth('wrong', { type: 'bearer' }).expect(401);

  const customer = await newUser('customer');
  await guest.get('/me').set(customer).expect(200);
  await db.update(sessions).set({ expiresAt: new Date(0) });
  await guest.get('/me').set(customer).expect(401);
});
