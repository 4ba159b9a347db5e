// Generates both clients for the shop, with the files and the commands of docs/guides/clients.md.
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const folder = join(import.meta.dirname, 'generated');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);

buildSync({
  entryPoints: [join(import.meta.dirname, 'shop.mjs')],
  outfile: join(folder, 'shop.js'),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  // Else the project's `paths` would lead to src/.
  tsconfigRaw: {},
});

const page = readFileSync(join(import.meta.dirname, '../../../docs/guides/clients.md'), 'utf8');
const blocks = Array.from(page.matchAll(/^```\w+\n(.*?)^```/gms), ([, code]) => code);
const blockWith = (text) => blocks.find((code) => code.includes(text));
const env = { ...process.env, npm_config_yes: 'true' };
const run = (command) => execSync(command, { cwd: folder, env, stdio: 'inherit' });

writeFileSync(
  join(folder, 'write-openapi.mjs'),
  blockWith('// write-openapi').replace('app.ts', 'shop.js'),
);
writeFileSync(join(folder, 'openapi-ts.config.mjs'), blockWith('// openapi-ts.config'));

run('node write-openapi.mjs');
run(
  blockWith('-p @hey-api/openapi-ts')
    .replace(/http:\S+/, './openapi.json')
    .replace('-o client', ''),
);
run(blockWith('-p openapi-typescript'));
