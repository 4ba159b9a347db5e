// Follows docs/guides/clients.md in a folder of its own: it writes the page's files, and runs its commands.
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

// The page is for an app in TypeScript, which Node does not find under the name app.js.
writeFileSync(join(folder, 'app.ts'), "// @ts-nocheck\nexport * from './shop.js';");

const page = readFileSync(join(import.meta.dirname, '../../../docs/guides/clients.md'), 'utf8');
for (const [, language, code] of page.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
  if (language === 'sh') execSync(code, { cwd: folder, stdio: 'inherit' });
  else writeFileSync(join(folder, /^\/\/ (\S+)/.exec(code)[1]), code);
}
