import { createRequire } from 'node:module';
import { isRecord, type Dictionary } from '../../../core/values/objects';
import { readText } from './read-text';

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_TRAILING_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g;

/** A broken file says nothing. It is for the compiler to report. */
function readConfig(path: string): Dictionary {
  try {
    const json = readText(path)
      .replace(STRING_OR_COMMENT, '$1')
      .replace(STRING_OR_TRAILING_COMMA, '$1');
    const config: unknown = JSON.parse(json);
    return isRecord(config) ? config : {};
  } catch {
    return {};
  }
}

function resolveBase(specifier: string, from: string): string | undefined {
  for (const candidate of [`${specifier}.json`, `${specifier}/tsconfig.json`, specifier]) {
    try {
      return createRequire(from).resolve(candidate);
    } catch {
      // The next spelling may exist.
    }
  }
  return undefined;
}

/** With those that it inherits. This needs no compiler, which a project with a document may lack. */
export function compilerOptionsOf(path: string, children: readonly string[] = []): Dictionary {
  if (children.includes(path)) return {};
  const { extends: bases = [], compilerOptions } = readConfig(path);
  const inherited = [bases]
    .flat()
    .flatMap((base) => resolveBase(String(base), path) ?? [])
    .map((base) => compilerOptionsOf(base, [...children, path]));
  return Object.assign({}, ...inherited, compilerOptions) as Dictionary;
}
