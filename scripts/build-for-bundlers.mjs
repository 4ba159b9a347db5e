// dist/esm has one output for each source file, so that a bundler can leave out whole files.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { build } from 'esbuild';

/** These files call `require`. */
const staysCommonJs = (path) => /\blibraries(?:\.ts)?$/.test(path);

function builtPath(importer, specifier) {
  const folder = relative('src', dirname(importer));
  const target = join(folder, specifier);
  const file = existsSync(join('src', `${target}.ts`)) ? target : join(target, 'index');
  const extension = staysCommonJs(file) ? 'cjs' : 'mjs';
  return `./${relative(folder, file).replaceAll(sep, '/')}.${extension}`.replace('./..', '..');
}

const keepFilesApart = {
  name: 'keep files apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ kind, importer, path }) =>
      kind === 'entry-point'
        ? undefined
        : { external: true, path: path.startsWith('.') ? builtPath(importer, path) : path },
    ),
};

export async function buildForBundlers() {
  const sources = readdirSync('src', { recursive: true })
    .filter((path) => path.endsWith('.ts') && !path.startsWith('cli'))
    .map((path) => join('src', path));
  const common = {
    outbase: 'src',
    outdir: 'dist/esm',
    target: 'es2022',
    // Declaring each field beside its assignment would only add bytes.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
  };
  await build({
    ...common,
    entryPoints: sources.filter((path) => !staysCommonJs(path)),
    outExtension: { '.js': '.mjs' },
    format: 'esm',
    bundle: true,
    plugins: [keepFilesApart],
  });
  await build({
    ...common,
    entryPoints: sources.filter(staysCommonJs),
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    platform: 'node',
  });
}
