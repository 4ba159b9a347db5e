// Builds dist/: the types, a few CommonJS files for Node, and ES modules for bundlers.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { buildForBundlers } from './build-for-bundlers.mjs';
import { buildForNode } from './build-for-node.mjs';

const STAMP = '.scratch/build-stamp';
const INPUTS = ['src', 'scripts', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

const filesIn = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => filesIn(join(path, name)))
    : [path];

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.filter(existsSync).flatMap(filesIn)) {
    hash.update(`${file}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

// Taken before the build, so that an edit during it counts as a change.
const inputs = fingerprint(INPUTS);
/** It covers dist/ too, so that a build that was changed or cut short does not count. */
const stamp = () => inputs + fingerprint(['dist']);

// Most commands build first, and CI runs them side by side. So dist/ stays if nothing has changed.
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== stamp()) {
  rmSync('dist', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
    stdio: 'inherit',
  });
  await Promise.all([buildForNode(), buildForBundlers()]);
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, stamp());
}
