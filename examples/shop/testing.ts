import { randomUUID } from 'node:crypto';
import { after, before } from 'node:test';
import request from 'supertest';
import { app } from './app.ts';
import { db } from './database/client.ts';
import { setUpDatabase } from './database/set-up.ts';
import { createUser } from './users/accounts.ts';
import { createSession } from './users/sessions.ts';
import type { User } from './users/structs.ts';

// Each test file runs in a process of its own, so each gets a new database.
before(setUpDatabase);
after(() => db.$client.close());

export const guest = request(app);

/** The Authorization header of a new user. */
export async function newUser(role: User['role']) {
  const user = await createUser({
    email: `${randomUUID()}@example.com`,
    password: '12345678',
    role,
  });
  if (!user) throw new Error('The user was not created');
  const { token } = await createSession(user.id);
  return { Authorization: `Bearer ${token}` };
}
