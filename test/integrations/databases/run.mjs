// Runs the tests in each time zone, against a PostgreSQL in memory. Arguments pick test files.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';

const ZONES = ['UTC', 'Europe/Berlin', 'America/New_York'];
const files = process.argv.length > 2 ? process.argv.slice(2) : ['*.test.ts'];

const db = await PGlite.create();
// Only the application's zone varies.
await db.exec("set time zone 'UTC'");
const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 10 });
await server.start();
const DATABASE_URL = `postgres://postgres@${server.getServerConn()}/postgres`;

let failed = false;
for (const TZ of ZONES) {
  console.log(`== ${TZ}`);
  // One file at a time, since they share the tables.
  const tests = spawn(
    process.execPath,
    ['--test', '--test-concurrency=1', '--test-timeout=60000', ...files],
    { cwd: import.meta.dirname, stdio: 'inherit', env: { ...process.env, TZ, DATABASE_URL } },
  );
  const [status] = await once(tests, 'exit');
  failed ||= status !== 0;
}

await server.stop();
await db.close();
process.exitCode = failed ? 1 : 0;
