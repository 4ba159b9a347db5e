// What 200 endpoints cost tsc. It needs no package of the benchmark's, so a test can run it too.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APPS } from './many-endpoints.mjs';
import { figure, inRounds, paired, pathOf, printTable, typical } from './measure.mjs';

const FLAGS = '--ignoreConfig --noEmit --strict --skipLibCheck --module node16 --lib es2022';

/** Makes a process print its CPU time at its end. */
const PRINT_CPU = `data:text/javascript,process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  console.log('CPU:', user + system);
})`;

export function compile({ name }) {
  // There, the package can be imported by its name.
  mkdirSync(pathOf('../.scratch'), { recursive: true });
  const folder = mkdtempSync(pathOf('../.scratch/compiler-'));
  try {
    const [tsc, file] = [pathOf('../node_modules/typescript/bin/tsc'), join(folder, 'app.ts')];
    writeFileSync(file, APPS[name]);
    const args = ['--import', PRINT_CPU, tsc, ...FLAGS.split(' '), '--extendedDiagnostics', file];
    const printed = execFileSync(process.execPath, args, { encoding: 'utf8' });
    const count = (label) => Number(new RegExp(`^${label}: +(\\d+)`, 'm').exec(printed)[1]);
    return { instantiations: count('Instantiations'), ms: count('CPU') / 1000 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function compiler() {
  const [ours, zod] = await inRounds([{ name: 'structgate' }, { name: 'zod' }], compile);
  printTable(
    'tsc on 200 Express endpoints',
    ['', 'structgate', 'Zod and plain handlers', 'ratio'],
    ['instantiations', 'ms'].map((key) => [
      key,
      ...[typical(ours, key), typical(zod, key), paired(ours, zod, key)].map(figure),
    ]),
  );
}
