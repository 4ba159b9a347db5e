// Runs the test, which is bundled because Node does not find a .ts file under the name .js.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const outfile = join(import.meta.dirname, 'generated/clients.test.js');
buildSync({
  entryPoints: [join(import.meta.dirname, 'clients.test.ts')],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  sourcemap: 'inline',
});
execFileSync(
  process.execPath,
  ['--enable-source-maps', '--test', '--test-timeout=60000', outfile],
  { stdio: 'inherit' },
);
