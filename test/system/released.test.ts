import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { textOf } from '../support/samples';
import { installTypeScript, ROOT, scratchFolder, writeFiles } from '../support/scratch';

const RELEASED = join(ROOT, 'test/released');
const releases = readdirSync(RELEASED, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
const filesOf = (release) =>
  readdirSync(join(RELEASED, release), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${release}/${name}`);
const files = releases.flatMap(filesOf);

// An app with the package installed: only then must `declaration` name types by its exports.
const app = scratchFolder();
const compilers = { current: ts };
beforeAll(() => {
  compilers.lowest = jest.requireActual(installTypeScript(join(app, 'lowest')));

  writeFiles(app, { 'package.json': '{}' });
  for (const name of ['package.json', 'dist']) {
    cpSync(join(ROOT, name), join(app, 'node_modules/structgate', name), { recursive: true });
  }
  for (const file of files) cpSync(join(RELEASED, file), join(app, file));
  cpSync(join(ROOT, 'test/types/generics.ts'), join(app, 'generics.ts'));
}, 120_000);

/** The complaints about the app and the package, by line. Those about other packages are theirs. */
function errorsOf(compiler, names, options) {
  const program = compiler.createProgram(
    names.map((name) => join(app, name)),
    {
      strict: true,
      module: compiler.ModuleKind.Node16,
      target: compiler.ScriptTarget.ES2022,
      esModuleInterop: true,
      types: ['node'],
      ...options,
    },
  );
  return program
    .getSourceFiles()
    .filter(({ fileName }) => !/^(\.\.|lowest)/.test(relative(app, fileName)))
    .flatMap((file) => compiler.getPreEmitDiagnostics(program, file))
    .map(({ file, start, messageText }) => {
      const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
      const place = file ? `${relative(app, file.fileName)}:${line}: ` : '';
      return place + compiler.flattenDiagnosticMessageText(messageText, '\n');
    });
}

describe.each(['current', 'lowest'])('with the %s TypeScript', (which) => {
  // Releases are compiled apart, since each augments Context.
  test.each(releases)(
    'the programs of %s compile',
    (release) => {
      const options = { declaration: true, skipLibCheck: true };
      expect(errorsOf(compilers[which], filesOf(release), options)).toEqual([]);
    },
    120_000,
  );

  test('generic endpoints compile, and emit their declarations', () => {
    const options = { declaration: true, skipLibCheck: true };
    expect(errorsOf(compilers[which], ['generics.ts'], options)).toEqual([]);
  }, 120_000);

  test('every entry point compiles with exactOptionalPropertyTypes and without skipLibCheck', () => {
    const imports = Object.entries(JSON.parse(textOf('package.json')).exports)
      .filter(([, { types }]) => types)
      .map(([path]) => `import 'structgate${path.slice(1)}';\n`);
    writeFiles(app, { 'imports.ts': imports.join('') });
    const options = { exactOptionalPropertyTypes: true, skipLibCheck: false };
    expect(errorsOf(compilers[which], ['imports.ts'], options)).toEqual([]);
  }, 120_000);
});

/** The shop is one program of many files. Elsewhere, each file but the shared client is one. */
const isProgram = (file) =>
  file.startsWith('first-shop') ? basename(file) === 'start.ts' : basename(file) !== 'client.ts';

test.each(files.filter(isProgram))('%s runs', (file) => {
  const outfile = join(app, file.replace(/\.ts$/, '.js'));
  buildSync({
    entryPoints: [join(app, file)],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    sourcemap: 'inline',
  });
  const flags = ['--enable-source-maps', '--test-reporter=spec'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, outfile], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  if (status !== 0) throw new Error(`It exited with ${status}:\n${stdout}${stderr}`);
});

test('no released program was edited, added or removed: change the library instead', () => {
  const sumOf = (file) =>
    createHash('sha256')
      .update(readFileSync(join(RELEASED, file)))
      .digest('hex');
  const listed = textOf('test/released/SHA256SUMS').trim().split('\n');
  expect(files.map((file) => `${sumOf(file)}  ${file}`).sort()).toEqual(listed.sort());
});

test('the report of the public declarations is up to date', () => {
  const fresh = join(app, 'declarations.txt');
  execFileSync(process.execPath, ['scripts/api-report.mjs', fresh], { cwd: ROOT });
  if (readFileSync(fresh, 'utf8') !== textOf('test/released/declarations.txt')) {
    throw new Error(
      'The public declarations have changed. Run `npm run api`, and read the diff of ' +
        'test/released/declarations.txt. Commit it if no released program can break by it.',
    );
  }
});
