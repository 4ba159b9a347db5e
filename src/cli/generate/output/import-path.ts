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

/** Whether a file's project imports `./other.ts` by that name, as Node needs it to run TypeScript. */
export const importsTypeScript = (path: string): boolean =>
  nearestSays(
    path,
    'tsconfig.json',
    /^[^/\n]*"(?:allowImportingTsExtensions|rewriteRelativeImportExtensions)"\s*:\s*true/m,
  );

/** The specifier by which one generated file imports another. */
export function importPath(from: string, to: string, hasExtensions = false): string {
  const needsExtension =
    hasExtensions ||
    [from, to].some((path) => /\.[cm]ts$/.test(path)) ||
    nearestSays(from, 'package.json', /"type"\s*:\s*"module"/);
  const path = relative(dirname(from), to)
    .replaceAll(sep, '/')
    .replace(/\.([cm]?)ts$/, needsExtension ? '.$1js' : '');
  return path.startsWith('../') ? path : `./${path}`;
}
