import { DefinitionError } from '../../core/issues/errors';

/**
 * These replace each middleware with a closure that has no name, no mark and no link to it. Only
 * its source can tell it, by members that a minifier keeps.
 */
const TRACERS = [
  {
    name: "OpenTelemetry's Koa instrumentation",
    members: ['.startSpan(', 'requestHook'],
    owner: 'the instrumentation',
  },
  {
    name: "Sentry's Koa integration",
    members: ['.setTransactionName('],
    owner: 'Sentry.koaIntegration()',
  },
];

function tracerOf(middleware: unknown): (typeof TRACERS)[number] | undefined {
  const source = typeof middleware === 'function' && !middleware.name ? String(middleware) : '';
  return TRACERS.find(({ members }) =>
    ['._matchedRoute', ...members].every((part) => source.includes(part)),
  );
}

/** The lists of middleware as they were before they were wrapped, in place. */
const remembered = new WeakMap<readonly unknown[], readonly unknown[]>();

export function remember(middleware: readonly unknown[]): void {
  if (!middleware.some(tracerOf)) remembered.set(middleware, [...middleware]);
}

/** A list of middleware in which the guards can be seen. It throws where they cannot. */
export function untraced<Middleware>(middleware: readonly Middleware[]): readonly Middleware[] {
  const tracer = middleware.map(tracerOf).find(Boolean);
  if (!tracer) return middleware;
  const before = remembered.get(middleware);
  if (before?.length === middleware.length) return before as Middleware[];
  throw new DefinitionError(
    `${tracer.name} has wrapped the middleware, so its guards cannot be seen. ` +
      'Call openapi, audit or docs with the router, once it has all its routes and before app.use(router.routes()). ' +
      `Or give ${tracer.owner} ignoreLayersType: ['router', 'middleware']`,
  );
}
