// Bundles the built ES modules to one CommonJS file for each platform, for the test projects that run them.
import { buildSync } from 'esbuild';

const ENTRIES = ['structgate', 'structgate/locales', 'structgate/xml'];

for (const platform of ['browser', 'node']) {
  const contents = ENTRIES.map((entry) => `export * from '${entry}';`).join('');
  buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    outfile: `.scratch/bundled/${platform}.js`,
    bundle: true,
    format: 'cjs',
    platform,
    conditions: ['module'],
  });
}
