import type { IncomingHttpHeaders } from 'node:http';
import type { Context } from 'structgate';
import type { Database } from './database';

interface Caller {
  readonly tier: 'free' | 'gold';
  readonly region: 'eu' | 'us';
}

declare module 'structgate' {
  interface Context {
    db: Database;
    caller: Caller;
  }
}

const CALLERS = new Map<unknown, Caller>([
  ['Bearer free-eu', { tier: 'free', region: 'eu' }],
  ['Bearer gold-eu', { tier: 'gold', region: 'eu' }],
  ['Bearer gold-us', { tier: 'gold', region: 'us' }],
]);

/** Express's `req` and Koa's `ctx` both have the headers. */
export const contextFor =
  (db: Database) =>
  ({ headers }: { headers: IncomingHttpHeaders }): Context => ({
    db,
    caller: CALLERS.get(headers.authorization) ?? { tier: 'free', region: 'us' },
  });
