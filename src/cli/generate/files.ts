import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { Project, ts, type SourceFile } from 'ts-morph';
import { probeDefaults } from './declarations';
import { declareBuffer, isFromLibrary, markInput } from './packages';

const SOURCE = /(?:\.d)?\.([cm]?)tsx?$/;
const NOT_A_SOURCE = /^\.|^node_modules$|\.(?:struct|test|spec)\.[cm]?tsx?$/;

function findSources(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => !NOT_A_SOURCE.test(name),
  );
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? findSources(path) : SOURCE.test(path) ? path : [];
    });
}

function findUp(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name);
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name);
}

export function loadSources(input: string): {
  project: Project;
  sources: SourceFile[];
  root: string;
} {
  const path = resolve(input);
  if (!existsSync(path)) throw new Error(`${input} does not exist`);
  const isFolder = statSync(path).isDirectory();
  if (!isFolder && !SOURCE.test(path)) throw new Error(`${input} is not a TypeScript file`);
  const root = isFolder ? path : dirname(path);
  const project = new Project({
    // The nearest tsconfig.json tells how imports are resolved.
    tsConfigFilePath: findUp(root, 'tsconfig.json'),
    skipAddingFilesFromTsConfig: true,
    compilerOptions: { strictNullChecks: true, target: ts.ScriptTarget.ES2022, types: [] },
  });
  // ts-morph would take every file for UTF-8.
  const sources = (isFolder ? findSources(path) : [path]).map((file) =>
    project.createSourceFile(file, readText(file), { overwrite: true }),
  );
  markInput(project, root);
  declareBuffer(project);
  project.resolveSourceFileDependencies();
  for (const file of reachedFrom(sources)) probeDefaults(file);
  return { project, sources, root };
}

/** The sources, and the user's files that they import. */
function reachedFrom(sources: readonly SourceFile[]): Set<SourceFile> {
  const files = new Set(sources);
  for (const file of files) {
    for (const other of file.getReferencedSourceFiles()) {
      if (!isFromLibrary(other)) files.add(other);
    }
  }
  return files;
}

function readText(file: string): string {
  const bytes = readFileSync(file);
  const mark = bytes.toString('hex', 0, 2);
  try {
    return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch (cause) {
    throw new Error(`${file} is not valid UTF-8`, { cause });
  }
}

/** Where each file's structs go. Below `out`, the folders stay as they are among the sources. */
export function outputPaths(
  files: readonly SourceFile[],
  inputRoot: string,
  out: string | undefined,
): (file: SourceFile) => string {
  let root = inputRoot;
  const isOutside = (file: SourceFile): boolean =>
    relative(root, file.getFilePath()).startsWith(`..${sep}`);
  while (files.some(isOutside)) root = dirname(root);
  return (file) =>
    resolve(out ?? root, relative(root, file.getFilePath()).replace(SOURCE, '.struct.$1ts'));
}

/** The specifier by which one generated file imports another. */
export function importPath(from: string, to: string, source: SourceFile): string {
  const manifest = findUp(dirname(from), 'package.json');
  const needsExtension =
    /\.[cm]ts$/.test(from) ||
    /\.[cm]ts$/.test(to) ||
    source
      .getImportDeclarations()
      .some((line) => /^\..*\.js$/.test(line.getModuleSpecifierValue())) ||
    (manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8')));
  const path = relative(dirname(from), to)
    .replaceAll(sep, '/')
    .replace(/\.([cm]?)ts$/, needsExtension ? '.$1js' : '');
  return path.startsWith('../') ? path : `./${path}`;
}
