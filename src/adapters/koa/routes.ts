import { DefinitionError } from '../../core/issues/errors';
import { inOtherCase, joinPaths, paramsOfPath, samplePath } from '../../openapi/paths';
import type { PlacedGuard, Route } from '../../openapi/route';
import { gateOf, guardsIn, hasHandler } from '../node/guard/placed';
import { remember, untraced } from './tracing';

/** An entry of @koa/router's stack, with its prefixes applied. One without methods is from `use()`. */
interface Layer {
  readonly path: string | RegExp;
  readonly methods: readonly string[];
  readonly stack: readonly unknown[];
  readonly opts?: { readonly strict?: boolean };
  match(path: string): boolean;
}

/** An app, a router, or the middleware that `router.routes()` returns. */
interface Holder {
  readonly middleware?: unknown;
  readonly router?: Holder;
  readonly stack?: unknown;
  readonly exclusive?: boolean;
  readonly host?: unknown;
}

/** Before a router has run, there are no params. */
const appGuardsIn = (middleware: readonly unknown[]): PlacedGuard[] =>
  guardsIn(middleware, { isOwn: false, params: [] });

/** Lists an app's routes. `prefixes` names the routers and apps that are wrapped in other middleware. */
export function listRoutes(app: Holder, prefixes: readonly [Holder, string][]): Route[] {
  const named = new Set(prefixes.map(([holder]) => holder.router ?? holder));

  function walk(holder: Holder, prefix: string, before: readonly PlacedGuard[]): Route[] {
    const router = holder.router ?? holder;
    if (Array.isArray(router.stack)) return routesOf(router, prefix, before);
    const middleware = middlewareOf(holder);
    return middleware.flatMap((each, index) =>
      each.router && !named.has(each.router)
        ? walk(each, prefix, [...before, ...appGuardsIn(middleware.slice(0, index))])
        : [],
    );
  }

  const appGuards = appGuardsIn(middlewareOf(app));
  const routes = [
    ...walk(app, '', []),
    ...prefixes.flatMap(([holder, prefix]) => walk(holder, prefix, appGuards)),
  ];
  if (routes.length > 0) return routes;
  throw new DefinitionError(
    "No route of @koa/router was found. Name a router that is wrapped in other middleware in the option mounts: { '/prefix': router }",
  );
}

const middlewareOf = ({ middleware }: Holder): readonly Holder[] =>
  Array.isArray(middleware) ? untraced(middleware as Holder[]) : [];

/** For `docs`, which lists the routes only at its first request, when the router is mounted. */
export function rememberRoutes(holder: Holder): void {
  const { stack } = holder.router ?? holder;
  if (Array.isArray(stack)) for (const layer of stack as Layer[]) remember(layer.stack);
}

const CASE_GAP =
  'In another letter case, @koa/router runs the route and skips a guard from use(). Give the router of both sensitive: true.';
const EXCLUSIVE = 'With exclusive: true, @koa/router never runs a guard from use().';

function routesOf(
  { stack: all, exclusive: isExclusive = false, host }: Holder,
  prefix: string,
  before: readonly PlacedGuard[],
): Route[] {
  const base = samplePath(prefix).replace(/\/$/, '');
  const layers = all as readonly Layer[];
  const coverageOf = (layer: Layer) => (path: string) =>
    path.startsWith(base) && layer.match(path.slice(base.length) || '/');
  return layers.flatMap((layer, index) => {
    const { path, methods, opts } = layer;
    const stack = untraced(layer.stack);
    if (methods.length === 0) return [];
    const sample = samplePath(path);
    const shared = layers
      .slice(0, index)
      .filter(
        (other) =>
          other.methods.length === 0 && other.match(sample) && untraced(other.stack).some(gateOf),
      );
    const respelled = inOtherCase(sample);
    const hasGap = layer.match(respelled) && !shared.every((other) => other.match(respelled));
    const params = paramsOfPath(path);
    const used = (isExclusive ? [] : shared).flatMap((other) =>
      guardsIn(untraced(other.stack), { isOwn: false, params, covers: coverageOf(other) }),
    );
    return {
      path: joinPaths(prefix, path),
      methods: methods.map((method) => method.toLowerCase()),
      isStrict: opts?.strict === true,
      guards: [...before, ...used, ...guardsIn(stack, { isOwn: true, params })],
      hasHandler: hasHandler(stack),
      isExclusive,
      host,
      matches: coverageOf(layer),
      skipsGuard: isExclusive && shared.length > 0 ? EXCLUSIVE : hasGap ? CASE_GAP : undefined,
    };
  });
}
