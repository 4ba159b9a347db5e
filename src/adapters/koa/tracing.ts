import { DefinitionError } from '../../core/issues/errors';

/**
 * OpenTelemetry's Koa instrumentation replaces each middleware with a closure that has no name, no
 * mark and no link to it. Only its source can tell it, by members that a minifier keeps.
 */
const isTraced = (middleware: unknown): boolean =>
  typeof middleware === 'function' &&
  !middleware.name &&
  ['.startSpan(', '._matchedRoute', 'requestHook'].every((part) =>
    String(middleware).includes(part),
  );

/** The lists of middleware as they were before they were wrapped, in place. */
const remembered = new WeakMap<readonly unknown[], readonly unknown[]>();

export function remember(middleware: readonly unknown[]): void {
  if (!middleware.some(isTraced)) remembered.set(middleware, [...middleware]);
}

/** A list of middleware in which the guards can be seen. It throws where they cannot. */
export function untraced<Middleware>(middleware: readonly Middleware[]): readonly Middleware[] {
  if (!middleware.some(isTraced)) return middleware;
  const before = remembered.get(middleware);
  if (before?.length === middleware.length) return before as Middleware[];
  throw new DefinitionError(
    "OpenTelemetry's Koa instrumentation has wrapped the middleware, so its guards cannot be seen. " +
      'Call openapi, audit or docs with the router, once it has all its routes and before app.use(router.routes()). ' +
      "Or give the instrumentation ignoreLayersType: ['router', 'middleware']",
  );
}
