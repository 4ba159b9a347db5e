import { eq } from 'drizzle-orm';
import { db } from '../database/client.ts';
import { users } from '../database/tables.ts';
import { hashPassword, matchesHash } from './passwords.ts';
import type { Credentials, User } from './structs.ts';

type NewUser = Pick<Credentials, 'email' | 'password'> & Pick<User, 'role'>;

/** Returns `undefined` if the address is taken. */
export async function createUser({ email, password, role }: NewUser) {
  const [user] = await db
    .insert(users)
    .values({ email, role, passwordHash: await hashPassword(password) })
    .onConflictDoNothing()
    .returning();
  return user;
}

export async function findByCredentials({ email, password }: Credentials) {
  const [user] = await db.select().from(users).where(eq(users.email, email));
  return user && (await matchesHash(password, user.passwordHash)) ? user : undefined;
}
