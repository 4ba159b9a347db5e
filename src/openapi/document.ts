import { DefinitionError } from '../core/issues/errors';
import { copyData } from '../core/values/copy';
import { Components } from './components';
import { operationOf } from './operation';
import { templatesOf } from './paths';
import type { Route } from './route';
import type { OpenApiDocument, OpenApiOptions } from './types';

const USUAL_METHODS = ['get', 'post', 'put', 'patch', 'delete'];
const METHODS = [...USUAL_METHODS, 'head', 'options', 'trace'];

function documentedMethods({ methods }: Route): string[] {
  if (METHODS.every((method) => methods.includes(method))) return USUAL_METHODS;
  // Koa's router lists HEAD beside every GET, and Express does not.
  return METHODS.filter(
    (method) => methods.includes(method) && !(method === 'head' && methods.includes('get')),
  );
}

export function buildDocument(routes: readonly Route[], options: OpenApiOptions): OpenApiDocument {
  const { info, components: own = {}, ...rest } = options;
  if (
    typeof (info as typeof info | undefined)?.title !== 'string' ||
    typeof info.version !== 'string'
  ) {
    throw new DefinitionError('An OpenAPI document needs info with a title and a version');
  }
  const components = new Components(Object.keys(own.schemas ?? {}));
  const paths: OpenApiDocument['paths'] = {};
  const undocumented: string[] = [];
  const uniqueId = idMaker();

  for (const route of routes.filter(({ guards }) => guards.length > 0)) {
    const templates = templatesOf(route.path);
    for (const method of documentedMethods(route)) {
      if (!templates) undocumented.push(`${method.toUpperCase()} ${String(route.path)}`);
      for (const template of templates ?? []) {
        const item = (paths[template] ??= {});
        // Of two routes on one path, the first gets the request.
        if (item[method]) continue;
        const operation = (item[method] = operationOf(template, route.guards, components));
        if (operation.operationId) operation.operationId = uniqueId(operation.operationId);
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
      schemas: { ...Object.fromEntries(components.named.byName), ...own.schemas },
    },
    ...(undocumented.length > 0 && { 'x-undocumented-routes': undocumented }),
  };
  return copyData(document, false) as OpenApiDocument;
}

/** One guard may stand on several methods or paths, but each operation needs an id of its own. */
function idMaker(): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let id = wanted;
    for (let count = 2; taken.has(id); count++) id = `${wanted}${count}`;
    taken.add(id);
    return id;
  };
}
