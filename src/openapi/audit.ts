import { isRequired } from '../core/model/definition';
import { shapeOf } from '../core/model/structure';
import { isArray } from '../core/values/objects';
import { Components, modeOf } from './components';
import { hiderOf, operationsIn, routeFinder } from './contract';
import { ownMethods, takesAnyMethod, type PlacedGuard, type Route } from './route';
import { withSharedGuards } from './shared-routes';
import { canSkipAuth } from './skippable';
import type { OpenApiOptions } from './types';

/** What `audit` has found on one route. */
export interface AuditFinding<Code = RouteCode> {
  /** In upper case, or `ALL`. */
  readonly method: string;
  /** With its prefixes, in the router's own syntax. For a missing operation, as the document has it. */
  readonly path: string;
  readonly code: Code;
  readonly message: string;
}

type RouteCode = 'unguarded' | 'unknown_param' | 'skippable_guard' | 'unenforced_responses';

/** What `audit` finds with a `document`. */
export type DocumentFinding = AuditFinding<RouteCode | 'missing_operation'>;

/** The type of `audit`. */
export interface Audit {
  (app: object, options: AuditOptions & { readonly document: object }): DocumentFinding[];
  (app: object, options?: AuditOptions): AuditFinding[];
}

/** The options of `audit`. */
export type AuditOptions = Pick<OpenApiOptions, 'mounts'> & {
  /** Also reports each route that has no `auth` source, unless it has `openapi: { security: [] }`. */
  readonly auth?: boolean;
  /** An OpenAPI document, as data. Each operation must have a route, and one with `security` an `auth` source. */
  readonly document?: object;
};

type Remark = Pick<AuditFinding, 'code' | 'message'>;

const SKIPS_AUTH =
  'The router can run the route and skip an auth guard or a loader before it: for some spelling of the path, for another host, or with exclusive: true. Put the guard on the route itself.';

export function auditRoutes(listed: readonly Route[], options: AuditOptions): DocumentFinding[] {
  const routes = withSharedGuards(listed);
  const operations = options.document === undefined ? [] : operationsIn(options.document);
  const routesFor = routeFinder(operations.length > 0 ? routes : []);
  const secured = operations
    .filter(({ needsAuth }) => needsAuth)
    .flatMap((operation) =>
      routesFor(operation).map((route) => ({ route, method: operation.method })),
    );

  const ofRoutes = routes.flatMap((route) => {
    const methods = takesAnyMethod(route) ? ['all'] : ownMethods(route);
    const own = secured.filter((each) => each.route === route).map(({ method }) => method);
    return methods.flatMap((method) => {
      const isSecured = own.some(
        (each) => method === 'all' || each === method || (each === 'head' && method === 'get'),
      );
      return remarksOn(route, options, isSecured).map((remark) => ({
        method: method.toUpperCase(),
        path: String(route.path),
        ...remark,
      }));
    });
  });
  const missing = operations.flatMap((operation): DocumentFinding[] => {
    const hiders = routesFor(operation).map((route) => hiderOf(route, operation.method, routes));
    if (hiders.includes(undefined)) return [];
    const message = hiders[0]
      ? `The route ${String(hiders[0].path)} comes first, and takes the requests for this operation.`
      : 'The document has this operation, and the app has no route for it.';
    const { method, path } = operation;
    return [{ method: method.toUpperCase(), path, code: 'missing_operation', message }];
  });
  return [...ofRoutes, ...missing];
}

/** `isSecured` says that the document asks for a credential. */
function remarksOn(route: Route, options: AuditOptions, isSecured: boolean): Remark[] {
  const { guards, skipsGuard = canSkipAuth(route) ? SKIPS_AUTH : undefined } = route;
  const remarks: Remark[] = [];
  if (isSecured && !guards.some(({ auth }) => auth && !auth.isOptional)) {
    remarks.push({
      code: 'unguarded',
      message: 'The operation has security, and its route has no auth source that requires a user.',
    });
  } else if (options.auth && !guards.some(asksForUser) && !isPublic(guards)) {
    remarks.push({
      code: 'unguarded',
      message:
        'The route has no auth source. If it is public, give its guard openapi: { security: [] }.',
    });
  } else if (!guards.some(({ isOwn }) => isOwn)) {
    remarks.push({
      code: 'unguarded',
      message: 'The route has no guard of its own. For one that takes no input, use validate({}).',
    });
  }
  for (const name of new Set(guards.flatMap(missingParams))) {
    remarks.push({
      code: 'unknown_param',
      message: `A guard requires the param ${name}, which it does not get from the path.`,
    });
  }
  if (skipsGuard) remarks.push({ code: 'skippable_guard', message: skipsGuard });
  if (
    guards.some((guard) => guard.hasOwnResponses && !guard.isEndpoint && !guard.filtersResponses)
  ) {
    remarks.push({
      code: 'unenforced_responses',
      message:
        'A guard has responses, and neither handle() nor filterResponses, so nothing filters the response. To describe it alone, use openapi.responses.',
    });
  }
  return remarks;
}

// A guard for many routes must not hide one whose auth was forgotten, so these two count only on the route.

const asksForUser = ({ auth, isOwn }: PlacedGuard): boolean =>
  auth !== undefined && (isOwn || !auth.isOptional);

const isPublic = (guards: readonly PlacedGuard[]): boolean =>
  guards.some(({ isOwn, operation }) => isOwn && operation && operation.security?.length === 0);

function missingParams({ sources, params }: PlacedGuard): string[] {
  const source = sources.find(({ name }) => name === 'params');
  if (!source || !params) return [];
  const layout = shapeOf(source.definition)?.layout(modeOf(source, false));
  if (!layout) {
    const components = new Components({}, false);
    const { required } = components.resolve(components.request(source, modeOf(source, false)));
    return (isArray(required) ? required.map(String) : []).filter((name) => !params.includes(name));
  }
  return layout.fields
    .filter(
      ({ definition }, index) =>
        isRequired(definition) && !params.some((name) => layout.indexOf(name) === index),
    )
    .map(({ wireName }) => wireName);
}
