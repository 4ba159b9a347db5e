import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { compilerOptionsOf } from './tsconfig';

export function findUp(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name);
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name);
}

function isInEsModule(path: string): boolean {
  const manifest = findUp(dirname(path), 'package.json');
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
}

/** Whether the nearest tsconfig.json lets a file import `./other.ts`. Undefined if there is none. */
export function allowsTsImports(path: string): boolean | undefined {
  const tsconfig = findUp(dirname(path), 'tsconfig.json');
  if (tsconfig === undefined) return undefined;
  const options = compilerOptionsOf(tsconfig);
  return [options.allowImportingTsExtensions, options.rewriteRelativeImportExtensions].includes(
    true,
  );
}

/** Whether Node may run a file as it is. With no tsconfig.json, nothing compiles it to `.js`. */
export const importsTypeScript = (path: string): boolean =>
  allowsTsImports(path) ?? isInEsModule(path);

const needsExtension = (from: string, to: string): boolean =>
  [from, to].some((path) => /\.[cm]ts$/.test(path)) || isInEsModule(from);

/** The specifier by which one generated file imports another. `wanted` is the project's own habit, if known. */
export function importPath(from: string, to: string, wanted?: 'js' | 'ts'): string {
  const extension = wanted ?? (needsExtension(from, to) ? 'js' : undefined);
  const path = relative(dirname(from), to)
    .replaceAll(sep, '/')
    .replace(/\.([cm]?)ts$/, extension ? `.$1${extension}` : '');
  return path.startsWith('../') ? path : `./${path}`;
}
