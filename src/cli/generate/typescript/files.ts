import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { Project, ts, type SourceFile } from 'ts-morph';
import { findUp } from '../output/import-path';
import { readText } from '../output/read-text';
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

export function loadSources(input: string): {
  project: Project;
  sources: SourceFile[];
  root: string;
} {
  const path = resolve(input);
  if (!existsSync(path)) throw new Error(`${input} does not exist`);
  const isFolder = statSync(path).isDirectory();
  if (!isFolder && !SOURCE.test(path)) {
    throw new Error(`${input} is not a TypeScript, JSON or YAML file`);
  }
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
