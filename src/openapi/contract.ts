// What `audit` needs of an OpenAPI document that the user has written.
import { DefinitionError } from '../core/issues/errors';
import { keysInPointer } from '../core/issues/path';
import { getOwn, isArray, isRecord, type Dictionary } from '../core/values/objects';
import { OPERATION_METHODS, outlineOf, paramsOfPath, samplePath, templatesOf } from './paths';
import type { Route } from './route';

export interface DeclaredOperation {
  readonly method: string;
  readonly path: string;
  /** Its `security` has no entry that is empty. */
  readonly needsAuth: boolean;
  /** The paths that it may be served at: below each of its servers, and as it stands. */
  readonly outlines: readonly string[];
}

const recordsIn = (list: unknown): Dictionary[] => (isArray(list) ? list.filter(isRecord) : []);

function decoded(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}

const plainOutline = (path: string): string => outlineOf(decoded(path)).replace(/(?<=.)\/$/, '');

/** Past this many addresses of one server, a variable has only its default. */
const MAX_ADDRESSES = 100;

const withoutHost = (address: string): string => address.replace(/^[^/]*\/\/[^/]*/, '');

/** The paths of a server's address, with each value of its variables. */
function basePathsOf({ url, variables }: Dictionary): string[] {
  let addresses = [withoutHost(String(url))];
  for (const [name, variable] of Object.entries(isRecord(variables) ? variables : {})) {
    const { default: usual, enum: others }: Dictionary = isRecord(variable) ? variable : {};
    const values = [usual, ...(isArray(others) && addresses.length < MAX_ADDRESSES ? others : [])];
    const filled = addresses.flatMap((each) =>
      values.map((value) => each.split(`{${name}}`).join(String(value))),
    );
    addresses = [...new Set(filled)];
  }
  return addresses.map((each) =>
    `/${withoutHost(each).replace(/^\.?(?:\/|$)/, '')}`.replace(/\/$/, ''),
  );
}

function pathItemOf(document: Dictionary, path: string, given: unknown): Dictionary {
  if (!isRecord(given)) return {};
  if (typeof given.$ref !== 'string') return given;
  const target = given.$ref.startsWith('#/')
    ? keysInPointer(decoded(given.$ref)).reduce<unknown>(
        (each, key) => isRecord(each) && getOwn(each, key),
        document,
      )
    : undefined;
  if (isRecord(target) && target.$ref === undefined) return { ...target, ...given };
  throw new DefinitionError(
    `audit() cannot follow the $ref of ${path}. Bundle the document into one file`,
  );
}

export function operationsIn(document: unknown): DeclaredOperation[] {
  if (!isRecord(document) || document.openapi === undefined) {
    throw new DefinitionError(
      'document must be an OpenAPI document as data, and not its text or its path',
    );
  }
  const paths = Object.entries(isRecord(document.paths) ? document.paths : {});
  return paths
    .filter(([path]) => path.startsWith('/'))
    .flatMap(([path, given]) => {
      const item = pathItemOf(document, path, given);
      return OPERATION_METHODS.flatMap((method): DeclaredOperation[] => {
        const operation = item[method];
        if (!isRecord(operation)) return [];
        const security = recordsIn(operation.security ?? document.security);
        const bases = recordsIn(operation.servers ?? item.servers ?? document.servers).flatMap(
          basePathsOf,
        );
        const own = path.replace(/[?#].*/s, '');
        return [
          {
            method,
            path,
            needsAuth:
              security.length > 0 && security.every((each) => Object.keys(each).length > 0),
            outlines: [...bases, ''].map((base) => plainOutline(base + own)),
          },
        ];
      });
    });
}

/** Makes the function that finds the routes which serve an operation. */
export function routeFinder(routes: readonly Route[]): (operation: DeclaredOperation) => Route[] {
  const byOutline = new Map<string, Route[]>();
  for (const route of routes.filter(({ hasHandler }) => hasHandler)) {
    for (const outline of (templatesOf(route.path) ?? []).map(plainOutline)) {
      byOutline.set(outline, [...(byOutline.get(outline) ?? []), route]);
    }
  }
  return ({ method, outlines }) => {
    const serves = ({ methods }: Route): boolean =>
      methods.includes(method) || (method === 'head' && methods.includes('get'));
    return [...new Set(outlines.flatMap((outline) => byOutline.get(outline) ?? []))].filter(serves);
  };
}

/** An earlier endpoint whose params take every request to the route, as `/:id` does for `/me`. */
export function hiderOf(route: Route, method: string, routes: readonly Route[]): Route | undefined {
  const samples = ['0', 'a'].map((value) => samplePath(route.path, value));
  return routes
    .slice(0, routes.indexOf(route))
    .find(
      (other) =>
        other.methods.includes(method) &&
        other.host === route.host &&
        other.guards.some(({ isOwn, isEndpoint }) => isOwn && isEndpoint) &&
        paramsOfPath(other.path)?.length &&
        samples.every((sample) => other.matches(sample)),
    );
}
