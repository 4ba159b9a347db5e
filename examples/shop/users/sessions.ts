import { createHash, randomBytes } from 'node:crypto';
import { and, eq, gt } from 'drizzle-orm';
import { auth } from 'structgate/express';
import { db } from '../database/client.ts';
import { sessions, users } from '../database/tables.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

// Only the hash is stored, so a copy of the table signs nobody in.
const hashOf = (token: string) => createHash('sha256').update(token).digest('hex');

export async function createSession(userId: bigint) {
  const token = randomBytes(32).toString('base64url');
  const expiresAt = new Date(Date.now() + DAY_MS);
  await db.insert(sessions).values({ tokenHash: hashOf(token), userId, expiresAt });
  return { token, expiresAt };
}

/** Gives a route the user's row, or sends a 401. */
export const signedIn = auth.bearer(async (token) => {
  const [row] = await db
    .select()
    .from(sessions)
    .innerJoin(users, eq(users.id, sessions.userId))
    .where(and(eq(sessions.tokenHash, hashOf(token)), gt(sessions.expiresAt, new Date())));
  return row?.users;
});

/** The same, and a 403 for a customer. */
export const admin = signedIn.require((user) => user.role === 'admin');
