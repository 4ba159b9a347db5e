import { DefinitionError } from '../../core/issues/errors';
import { joinPaths, samplePath } from '../../openapi/paths';
import type { Route } from '../../openapi/route';
import { gateOf, type Gate } from '../node/gate';

/** An entry of @koa/router's stack, with its prefixes applied. One without methods is from `use()`. */
interface Layer {
  readonly path: string | RegExp;
  readonly methods: readonly string[];
  readonly stack: readonly unknown[];
  match(path: string): boolean;
}

/** An app, a router, or the middleware that `router.routes()` returns. */
interface Holder {
  readonly middleware?: unknown;
  readonly router?: Holder;
  readonly stack?: unknown;
}

const gatesIn = (middleware: readonly unknown[]): Gate[] =>
  middleware.flatMap((each) => gateOf(each) ?? []);

/** Lists an app's routes. `prefixes` names the routers and apps that are wrapped in other middleware. */
export function listRoutes(app: Holder, prefixes: readonly [Holder, string][]): Route[] {
  const named = new Set(prefixes.map(([holder]) => holder.router ?? holder));

  function walk(holder: Holder, prefix: string, before: readonly Gate[]): Route[] {
    const { stack } = holder.router ?? holder;
    if (Array.isArray(stack)) return routesOf(stack as Layer[], prefix, before);
    const middleware = middlewareOf(holder);
    return middleware.flatMap((each, index) =>
      each.router && !named.has(each.router)
        ? walk(each, prefix, [...before, ...gatesIn(middleware.slice(0, index))])
        : [],
    );
  }

  const appGates = gatesIn(middlewareOf(app));
  const routes = [
    ...walk(app, '', []),
    ...prefixes.flatMap(([holder, prefix]) => walk(holder, prefix, appGates)),
  ];
  if (routes.length > 0) return routes;
  throw new DefinitionError(
    "No route of @koa/router was found. Name a router that is wrapped in other middleware in the option mounts: { '/prefix': router }",
  );
}

const middlewareOf = ({ middleware }: Holder): Holder[] =>
  Array.isArray(middleware) ? (middleware as Holder[]) : [];

function routesOf(layers: readonly Layer[], prefix: string, before: readonly Gate[]): Route[] {
  return layers.flatMap(({ path, methods, stack }, index) => {
    if (methods.length === 0) return [];
    const shared = layers
      .slice(0, index)
      .filter((layer) => layer.methods.length === 0 && layer.match(samplePath(path)));
    return {
      path: joinPaths(prefix, path),
      methods: methods.map((method) => method.toLowerCase()),
      guards: [...before, ...gatesIn([...shared.flatMap((layer) => layer.stack), ...stack])].map(
        ({ facts }) => facts,
      ),
    };
  });
}
