import { PGlite } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';

/** PostgreSQL, embedded and in memory. For a server, use drizzle-orm/node-postgres here. */
export const db = drizzle(new PGlite());
