// Makes what the tests import and `npm ci` does not install. The frameworks, esbuild and supertest are the root's.
import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';

// A `file:` dependency would copy the root's package.json into the lockfile.
rmSync('node_modules/structgate', { force: true });
symlinkSync(resolve('../..'), 'node_modules/structgate', 'junction');

execFileSync(
  process.execPath,
  [
    'node_modules/prisma/build/index.js',
    'generate',
    '--no-hints',
    '--schema=databases/schema.prisma',
  ],
  {
    stdio: 'inherit',
    env: {
      ...process.env,
      CHECKPOINT_DISABLE: '1',
      PRISMA_HIDE_UPDATE_MESSAGE: '1',
      // Prisma downloads its migration engine unless this names a file. `generate` does not need it.
      PRISMA_SCHEMA_ENGINE_BINARY: resolve('databases/schema.prisma'),
    },
  },
);
