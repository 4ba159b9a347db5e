import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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

/** The compiler's complaints about some files, with the project's own settings. */
export function typeErrors(files) {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), (path) =>
    ts.sys.readFile(path),
  );
  const program = ts.createProgram(
    files,
    ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
  );
  return files
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
}
