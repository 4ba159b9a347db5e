// Builds dist/: CommonJS with its types for Node, and in dist/esm the same as ES modules for bundlers.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});

/** These files call `require`, so both builds share their CommonJS form. */
const staysCommonJs = (path) => /\blibraries(?:\.ts)?$/.test(path);

function builtPath(importer, specifier) {
  const folder = relative('src', dirname(importer));
  const target = join(folder, specifier);
  const file = existsSync(join('src', `${target}.ts`)) ? target : join(target, 'index');
  const built = staysCommonJs(file) ? `dist/${file}.js` : `dist/esm/${file}.mjs`;
  return `./${relative(join('dist/esm', folder), built).replaceAll(sep, '/')}`.replace(
    './..',
    '..',
  );
}

// One output for each source file, so that a bundler can leave out whole files.
await build({
  entryPoints: readdirSync('src', { recursive: true })
    .filter((path) => path.endsWith('.ts') && !path.startsWith('cli') && !staysCommonJs(path))
    .map((path) => join('src', path)),
  outdir: 'dist/esm',
  outExtension: { '.js': '.mjs' },
  format: 'esm',
  target: 'es2022',
  // Declaring each field beside its assignment would only add bytes.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
  bundle: true,
  plugins: [
    {
      name: 'keep files apart',
      setup: ({ onResolve }) =>
        onResolve({ filter: /./ }, ({ kind, importer, path }) =>
          kind === 'entry-point'
            ? undefined
            : { external: true, path: path.startsWith('.') ? builtPath(importer, path) : path },
        ),
    },
  ],
});
