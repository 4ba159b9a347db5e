import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

export function findUp(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name);
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name);
}

function nearestSays(path: string, name: string, setting: RegExp): boolean {
  const file = findUp(dirname(path), name);
  return file !== undefined && setting.test(readFileSync(file, 'utf8'));
}

const isInEsModule = (path: string): boolean =>
  nearestSays(path, 'package.json', /"type"\s*:\s*"module"/);

/** Whether a file's project imports `./other.ts` by that name, as Node needs it to run TypeScript. */
export function importsTypeScript(path: string): boolean {
  // With no tsconfig.json, nothing compiles the file, so there will be no `./other.js`.
  if (findUp(dirname(path), 'tsconfig.json') === undefined) return isInEsModule(path);
  return nearestSays(
    path,
    'tsconfig.json',
    /^[^/\n]*"(?:allowImportingTsExtensions|rewriteRelativeImportExtensions)"\s*:\s*true/m,
  );
}

/** The specifier by which one generated file imports another. `wanted` is the project's own habit, if known. */
export function importPath(from: string, to: string, wanted?: 'js' | 'ts'): string {
  const needsExtension = [from, to].some((path) => /\.[cm]ts$/.test(path)) || isInEsModule(from);
  const extension = wanted ?? (needsExtension ? 'js' : undefined);
  const path = relative(dirname(from), to)
    .replaceAll(sep, '/')
    .replace(/\.([cm]?)ts$/, extension ? `.$1${extension}` : '');
  return path.startsWith('../') ? path : `./${path}`;
}
