import { DefinitionError } from '../core/issues/errors';
import { copyData } from '../core/values/copy';
import { Components } from './components';
import { operationOf } from './operation';
import { outlineOf, templatesOf } from './paths';
import { ownMethods, takesAnyMethod, type Route } from './route';
import { Security } from './security';
import { withSharedGuards } from './shared-routes';
import type { OpenApiDocument, OpenApiOptions } from './types';

const COMMON_METHODS = ['get', 'post', 'put', 'patch', 'delete'];
const METHODS = [...COMMON_METHODS, 'head', 'options', 'trace'];

/** What OpenAPI assumes anyway: the host that serves the document. Linters want it written out. */
const DEFAULT_SERVERS = [{ url: '/' }];

const documentedMethods = (route: Route): string[] =>
  takesAnyMethod(route)
    ? COMMON_METHODS
    : METHODS.filter((method) => ownMethods(route).includes(method));

export function buildDocument(routes: readonly Route[], options: OpenApiOptions): OpenApiDocument {
  const {
    info,
    servers = DEFAULT_SERVERS,
    components: own = {},
    stableNames = false,
    toJsonSchema,
    ...rest
  } = options;
  if (
    typeof (info as typeof info | undefined)?.title !== 'string' ||
    typeof info.version !== 'string'
  ) {
    throw new DefinitionError('An OpenAPI document needs info with a title and a version');
  }
  if (typeof stableNames !== 'boolean') {
    throw new DefinitionError('stableNames must be true or false');
  }
  if (!['function', 'undefined'].includes(typeof toJsonSchema)) {
    throw new DefinitionError('toJsonSchema must be a function');
  }
  const components = new Components(own.schemas ?? {}, stableNames, toJsonSchema);
  const paths: OpenApiDocument['paths'] = {};
  const undocumented: string[] = [];
  const uniqueId = stableNames ? stableIdMaker() : idMaker();

  const security = new Security(options);
  /** By outline, the template that came first. Its names stand for those of the others. */
  const spellings = new Map<string, string>();
  const taken = new Set<string>();

  for (const route of withSharedGuards(routes).filter(({ guards }) => guards.length > 0)) {
    const isHidden = route.guards.some(({ operation }) => operation === false);
    const templates = templatesOf(route.path, route.isStrict);
    let count = 0;
    for (const method of documentedMethods(route)) {
      if (!templates && !isHidden) {
        undocumented.push(`${method.toUpperCase()} ${String(route.path)}`);
      }
      for (const template of templates ?? []) {
        const outline = outlineOf(template);
        count++;
        // Of two routes on one path, the first gets the request.
        if (taken.size === taken.add(`${method} ${outline}`).size || isHidden) continue;
        const shown = spellings.get(outline) ?? template;
        spellings.set(outline, shown);
        const place = `${method.toUpperCase()} ${shown}`;
        components.enter(place);
        const operation = security.secure(
          operationOf({ route, template, shown }, components),
          route.guards,
        );
        if (operation.operationId) {
          operation.operationId = uniqueId(operation.operationId, count, place);
        }
        (paths[shown] ??= {})[method] = operation;
      }
    }
  }

  const document = {
    openapi: '3.1.0',
    info,
    servers,
    ...Object.fromEntries(Object.entries(rest).filter(([key]) => key !== 'mounts')),
    paths,
    components: {
      ...own,
      ...security.components(),
      schemas: { ...components.schemas(), ...own.schemas },
    },
    ...(undocumented.length > 0 && { 'x-undocumented-routes': undocumented }),
  };
  return copyData(document, false) as OpenApiDocument;
}

/** `count` says which of its route's operations it is, from 1. */
type IdMaker = (wanted: string, count: number, place: string) => string;

/** One guard may stand on several methods or paths, but each operation needs an id of its own. */
function idMaker(): IdMaker {
  const taken = new Set<string>();
  return (wanted) => {
    let id = wanted;
    for (let count = 2; taken.has(id); count++) id = `${wanted}${count}`;
    taken.add(id);
    return id;
  };
}

/** A number depends on the route alone. */
function stableIdMaker(): IdMaker {
  const places = new Map<string, string>();
  return (wanted, count, place) => {
    const id = count > 1 ? `${wanted}${count}` : wanted;
    const first = places.get(id);
    if (first !== undefined) {
      throw new DefinitionError(
        `${first} and ${place} both have the operationId ${id}. With stableNames, give each its own, or none`,
      );
    }
    places.set(id, place);
    return id;
  };
}
