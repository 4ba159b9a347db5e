import { execFileSync } from 'node:child_process';
import { ROOT } from '../support/scratch';

/** The count is the same in every run. It is 1.54 times Zod's today. */
const MOST_TIMES_ZOD = 1.65;

test("200 endpoints cost the compiler few more instantiations than Zod's plain handlers", () => {
  const script = `import { compile } from './bench/compiler.mjs';
    console.log(compile({ name: 'structgate' }).instantiations / compile({ name: 'zod' }).instantiations);`;
  const options = { cwd: ROOT, encoding: 'utf8' } as const;
  const ratio = Number(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], options),
  );
  expect(ratio).toBeLessThanOrEqual(MOST_TIMES_ZOD);
}, 180_000);
