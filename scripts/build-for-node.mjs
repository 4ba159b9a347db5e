// Node loads a few large files much faster than many small ones. They are CommonJS, so that `import`
// and `require` get the same classes, and not minified, so that a stack trace is readable.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';

const ENTRIES = [
  'core/index',
  'core/locales/index',
  'adapters/express/index',
  'adapters/koa/index',
  'xml/index',
  'cli/main',
  'cli/generate/index',
  // The generator loads this with `require`, at first use.
  'cli/generate/typescript/run',
];

/**
 * An entry stays small, since `import` scans it for its names, and gives up on some code.
 * The languages other than English stay in their own entry.
 */
const CHUNKS = {
  core: /^src\/core\/(?!index|locales\/(?!en))/,
  generator: /^src\/cli\/generate\/(?!index|typescript)/,
  adapters: /^src\/(?:adapters\/node|openapi)\//,
};

const nameOf = (path) => relative('.', path).replaceAll(sep, '/');

const typescript = {
  name: 'typescript',
  resolveId(specifier, importer) {
    if (!importer) return null;
    if (!specifier.startsWith('.')) return false;
    const path = resolve(dirname(importer), specifier);
    return [`${path}.ts`, resolve(path, 'index.ts')].find(existsSync);
  },
  load: async (path) =>
    (await transform(readFileSync(path, 'utf8'), { loader: 'ts', target: 'es2022' })).code,
};

export async function buildForNode() {
  const bundle = await rollup({
    input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
    plugins: [typescript],
    treeshake: false,
    onwarn({ code, message }) {
      // Readers and writers call each other, as types nest.
      if (code !== 'CIRCULAR_DEPENDENCY') throw new Error(message);
    },
  });
  await bundle.write({
    dir: 'dist',
    format: 'cjs',
    esModule: true,
    freeze: false,
    generatedCode: { constBindings: true },
    // A namespace has no prototype, and `String(t)` would throw.
    outro: ({ name }) =>
      name === 'core/index' ? 'Object.setPrototypeOf(exports.t, Object.prototype);' : '',
    hoistTransitiveImports: false,
    chunkFileNames: 'shared/[name].js',
    manualChunks: (path) => Object.keys(CHUNKS).find((name) => CHUNKS[name].test(nameOf(path))),
  });
}
