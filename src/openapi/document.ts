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

const documentedMethods = (route: Route): string[] =>
  takesAnyMethod(route)
    ? COMMON_METHODS
    : METHODS.filter((method) => ownMethods(route).includes(method));

export function buildDocument(routes: readonly Route[], options: OpenApiOptions): OpenApiDocument {
  const { info, components: own = {}, stableNames = false, ...rest } = options;
  if (
    typeof (info as typeof info | undefined)?.title !== 'string' ||
    typeof info.version !== 'string'
  ) {
    throw new DefinitionError('An OpenAPI document needs info with a title and a version');
  }
  if (typeof stableNames !== 'boolean') {
    throw new DefinitionError('stableNames must be true or false');
  }
  const components = new Components(own.schemas ?? {}, stableNames);
  const paths: OpenApiDocument['paths'] = {};
  const undocumented: string[] = [];
  const uniqueId = idMaker(stableNames);

  const security = new Security(options);
  /** By outline, the template that came first. Its names stand for those of the others. */
  const spellings = new Map<string, string>();
  const taken = new Set<string>();

  for (const route of withSharedGuards(routes).filter(({ guards }) => guards.length > 0)) {
    const isHidden = route.guards.some(({ operation }) => operation === false);
    const templates = templatesOf(route.path, route.isStrict);
    for (const method of documentedMethods(route)) {
      if (!templates && !isHidden) {
        undocumented.push(`${method.toUpperCase()} ${String(route.path)}`);
      }
      for (const template of templates ?? []) {
        const outline = outlineOf(template);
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
          operation.operationId = uniqueId(operation.operationId, route, place);
        }
        (paths[shown] ??= {})[method] = operation;
      }
    }
  }

  const document = {
    openapi: '3.1.0',
    info,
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

/** One guard may stand on several methods or paths, but each operation needs an id of its own. */
function idMaker(isStable: boolean): (wanted: string, route: Route, place: string) => string {
  const taken = new Map<string, { route: Route; place: string }>();
  return (wanted, route, place) => {
    let id = wanted;
    for (let count = 2, first; (first = taken.get(id)); count++) {
      // Between two routes, the number would depend on their order.
      if (isStable && first.route !== route) {
        throw new DefinitionError(
          `${first.place} and ${place} both have the operationId ${id}. With stableNames, give each its own, or none`,
        );
      }
      id = `${wanted}${count}`;
    }
    taken.set(id, { route, place });
    return id;
  };
}
