import { randomBytes } from 'node:crypto';
import { app } from './app.ts';
import { setUpDatabase } from './database/set-up.ts';
import { createUser } from './users/accounts.ts';

async function start(): Promise<void> {
  await setUpDatabase();
  const admin = { email: 'admin@example.com', password: randomBytes(12).toString('hex') };
  await createUser({ ...admin, role: 'admin' });

  const port = Number(process.env.PORT ?? 3000);
  app.listen(port, '127.0.0.1', (error) => {
    if (error) throw error;
    console.log(`The API docs are at http://127.0.0.1:${port}/docs`);
    console.log(`Sign in at POST /sessions with ${JSON.stringify(admin)}`);
  });
}

// Without this, a signal would skip the exit listener that removes the pictures.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());

void start();
