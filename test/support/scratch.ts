import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(__dirname, '../..');

/** A folder that is removed after the tests. By default it is inside the project, where imports resolve. */
export function scratchFolder(parent = join(ROOT, '.scratch')) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'structgate-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  return Object.entries(files).map(([name, text]) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  });
}

/** The lowest version that the README names. */
export const LOWEST_TYPESCRIPT = /TypeScript (\d\.\d) or later/.exec(
  readFileSync(join(ROOT, 'README.md'), 'utf8'),
)[1];

/** Installs a version of TypeScript into a folder, and gives the package's path. */
export function installTypeScript(prefix, version = LOWEST_TYPESCRIPT) {
  execFileSync('npm', ['install', '--prefer-offline', '--prefix', prefix, `typescript@${version}`]);
  return join(prefix, 'node_modules/typescript');
}

function complaints(compiler, files, options) {
  const program = compiler.createProgram(files, options);
  return files
    .flatMap((file) => compiler.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${compiler.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
}

/** The compiler's complaints about some files, with the project's own settings. */
export function typeErrors(files) {
  const { config } = ts.readConfigFile(join(ROOT, 'test/tsconfig.json'), (path) =>
    ts.sys.readFile(path),
  );
  return complaints(
    ts,
    files,
    ts.parseJsonConfigFileContent(config, ts.sys, join(ROOT, 'test')).options,
  );
}

/** The same by any version of the compiler, with a user's settings and the built package. */
export const packageTypeErrors = (compiler, files, options = {}) =>
  complaints(compiler, files, {
    strict: true,
    module: compiler.ModuleKind.Node16,
    target: compiler.ScriptTarget.ES2022,
    esModuleInterop: true,
    skipLibCheck: true,
    types: ['node'],
    ...options,
  });
