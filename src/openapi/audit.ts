import { isRequired } from '../core/model/definition';
import { shapeOf } from '../core/model/structure';
import { isArray } from '../core/values/objects';
import { Components, modeOf } from './components';
import { ownMethods, takesAnyMethod, type PlacedGuard, type Route } from './route';
import { withSharedGuards } from './shared-routes';
import { canSkipAuth } from './skippable';
import type { OpenApiOptions } from './types';

/** What `audit` has found on one route. */
export interface AuditFinding {
  /** In upper case, or `ALL`. */
  readonly method: string;
  /** With its prefixes, in the router's own syntax. */
  readonly path: string;
  readonly code: 'unguarded' | 'unknown_param' | 'skippable_guard' | 'unenforced_responses';
  readonly message: string;
}

/** The options of `audit`. */
export type AuditOptions = Pick<OpenApiOptions, 'mounts'> & {
  /** Also reports each route that has no `auth` source, unless it has `openapi: { security: [] }`. */
  readonly auth?: boolean;
};

type Remark = Pick<AuditFinding, 'code' | 'message'>;

const SKIPS_AUTH =
  'The router can run the route and skip an auth guard or a loader before it: for some spelling of the path, for another host, or with exclusive: true. Put the guard on the route itself.';

export function auditRoutes(routes: readonly Route[], options: AuditOptions): AuditFinding[] {
  return withSharedGuards(routes).flatMap((route) => {
    const methods = takesAnyMethod(route) ? ['all'] : ownMethods(route);
    const remarks = remarksOn(route, options);
    return methods.flatMap((method) =>
      remarks.map((remark) => ({
        method: method.toUpperCase(),
        path: String(route.path),
        ...remark,
      })),
    );
  });
}

function remarksOn(route: Route, options: AuditOptions): Remark[] {
  const { guards, skipsGuard = canSkipAuth(route) ? SKIPS_AUTH : undefined } = route;
  const remarks: Remark[] = [];
  if (options.auth && !guards.some(asksForUser) && !isPublic(guards)) {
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
