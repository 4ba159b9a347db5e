import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from './samples';
import { ROOT, writeFiles } from './scratch';

/** Packs the package as it is built now into a folder, and gives the tarball's path. */
export function pack(folder) {
  const manifest = JSON.parse(textOf('package.json'));
  // In a copy without scripts, since `prepare` would build again while other tests use dist/.
  const copy = join(folder, 'copy');
  writeFiles(copy, { 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of [...manifest.files, 'README.md', 'LICENSE']) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  const options = { cwd: copy, encoding: 'utf8' } as const;
  return join(copy, execFileSync('npm', ['pack', '--silent'], options).trim());
}
