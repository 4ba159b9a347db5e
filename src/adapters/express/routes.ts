import { DefinitionError } from '../../core/issues/errors';
import { inOtherCase, joinPaths, paramsOfPath, samplePath } from '../../openapi/paths';
import type { PlacedGuard, Route } from '../../openapi/route';
import { prefixesOf, type OpenApiOptions } from '../../openapi/types';
import { gateOf, guardsIn, hasHandler } from '../node/guard/placed';
import { http } from '../node/libraries';
import {
  handleOf,
  isSubApp,
  matchesPath,
  mayHideSubApp,
  mountPathsOf,
  routerOf,
  stackOf,
  type Layer,
} from './layers';

/** Where a router stands. */
interface Mount {
  readonly prefix: string;
  /** The params that it gets from its parents. Undefined where that cannot be known. */
  readonly params: readonly string[] | undefined;
  /** Whether a router above it matches its prefix in one letter case only. */
  readonly isSensitive: boolean;
}

/** A guard from `use()`. It stands before every later route whose path it matches. */
type SharedGuard = PlacedGuard & Required<Pick<PlacedGuard, 'covers'>>;

function paramsAt(
  { params }: Mount,
  paths: readonly (string | RegExp)[] | undefined,
): string[] | undefined {
  const own = paths?.map(paramsOfPath);
  return params && own?.every(Boolean) ? [...params, ...(own as string[][]).flat()] : undefined;
}

/**
 * Lists an app's routes. `mounts` names those that cannot be read. Unless it `wantsAll`,
 * it passes over one that has no guard.
 */
export function listRoutes(
  app: object,
  { mounts }: Pick<OpenApiOptions, 'mounts'>,
  wantsAll = false,
): Route[] {
  const prefixes = prefixesOf({ mounts });
  const routes: Route[] = [];
  const shared: SharedGuard[] = [];
  const unmet = new Set(prefixes);

  function walk(
    router: object,
    prefix: string,
    offered: Mount['params'],
    isSensitive = false,
  ): void {
    const { strict = false, mergeParams, caseSensitive = false } = routerOf(router) ?? {};
    const mount = { prefix, params: mergeParams ? offered : [], isSensitive };
    for (const layer of stackOf(router)) {
      const handle = handleOf(layer);
      if (layer.route) routes.push(...routesOf(layer, mount, strict, shared));
      else if (gateOf(handle)) {
        const [params, covers] = [paramsAt(mount, mountPathsOf(layer)), coverageOf(layer, mount)];
        shared.push(...(guardsIn([handle], { isOwn: false, params, covers }) as SharedGuard[]));
      } else if (isSubApp(layer)) walkSubApp(layer, router);
      else if (stackOf(handle).length > 0) {
        walkRouter(layer, { ...mount, isSensitive: isSensitive || caseSensitive });
      } else if (!mounts && mayHideSubApp(layer)) throw new DefinitionError(HIDDEN_SUB_APPS);
    }
  }

  function walkNamed(named: [object, string]): void {
    if (unmet.delete(named)) walk(...named, paramsOfPath(named[1]));
  }

  function walkRouter(layer: Layer, mount: Mount): void {
    const handle = handleOf(layer);
    // A wrapper that copies a router's keys has the same stack.
    const named = prefixes.filter(([router]) => stackOf(router) === stackOf(handle));
    const paths = mountPathsOf(layer);
    if (named.length > 0) named.forEach(walkNamed);
    else if (paths) {
      for (const path of paths) {
        walk(
          handle,
          joinPaths(mount.prefix, path) as string,
          paramsAt(mount, [path]),
          mount.isSensitive,
        );
      }
    } else if (wantsAll || shared.length > 0 || hasGuard(handle)) {
      const example = stackOf(handle).find(({ route }) => route)?.route?.path;
      throw unreadable(
        `The mount path of a router${example ? ` with the route ${String(example)}` : ''} cannot be read`,
      );
    }
  }

  function walkSubApp(layer: Layer, parent: object): void {
    const paths = mountPathsOf(layer);
    const mount = [...unmet].find(([subApp]) => {
      const { parent: itsParent, mountpath } = subApp as { parent?: object; mountpath?: unknown };
      return (
        itsParent === parent &&
        (!paths ||
          [mountpath].flat().some((path) => paths.includes(String(path).replace(/\/$/, ''))))
      );
    });
    if (!mount) {
      throw unreadable(
        `The sub-app${paths ? ` at ${paths.join(', ') || '/'}` : ''} cannot be reached from its parent`,
      );
    }
    walkNamed(mount);
  }

  walk(app, '', []);
  [...unmet].forEach(walkNamed);
  return routes;
}

const HIDDEN_SUB_APPS =
  'In minified code with express-async-errors, a sub-app looks like any other middleware. ' +
  "Name each one in the option mounts: { '/prefix': subApp }, or pass mounts: {} if there is none. Or let the minifier keep names";

const unreadable = (what: string): DefinitionError =>
  new DefinitionError(
    `${what}. Name it with its full prefix in the option mounts: { '/prefix': router }`,
  );

const hasGuard = (router: object): boolean =>
  stackOf(router).some(
    (layer) => gateOf(handleOf(layer)) ?? hasGuard(layer.route ?? handleOf(layer)),
  );

function coverageOf(layer: Layer, { prefix, isSensitive }: Mount): SharedGuard['covers'] {
  const base = samplePath(prefix).replace(/\/$/, '');
  const fold = (path: string): string => (isSensitive ? path : path.toLowerCase());
  return (path) =>
    fold(`${path}/`).startsWith(fold(`${base}/`)) &&
    matchesPath(layer, path.slice(base.length) || '/');
}

/** In Express 4, a name ends at the first character that is not ASCII. */
const inCommonSyntax = (path: string | RegExp, { regexp }: Layer): string | RegExp =>
  regexp && typeof path === 'string' ? path.replace(/:(\w+)(?=[^\0-\x7f]|\$)/g, ':"$1"') : path;

const CASE_GAP =
  'A guard from use() matches its path in one letter case only, and the route in any. Make both routers case-sensitive, or neither.';

function routesOf(
  layer: Layer,
  mount: Mount,
  isStrict: boolean,
  shared: readonly SharedGuard[],
): Route[] {
  const route = layer.route as NonNullable<Layer['route']>;
  // A layer without a method is from `route.all()`.
  const named = route.stack.flatMap(({ method }) => method ?? []);
  const methods = [
    ...new Set(named.length > 0 ? named : http().METHODS.map((method) => method.toLowerCase())),
  ];
  const groups =
    methods.length < http().METHODS.length ? methods.map((method) => [method]) : [methods];
  const matches = coverageOf(layer, mount);
  return [route.path].flat().flatMap((spelled) => {
    const ownPath = inCommonSyntax(spelled, layer);
    const path = joinPaths(mount.prefix, ownPath);
    const before = shared.filter(({ covers }) => covers(samplePath(path)));
    const respelled = joinPaths(
      samplePath(mount.prefix),
      inOtherCase(samplePath(ownPath)),
    ) as string;
    const skipsGuard =
      matches(respelled) && !before.every(({ covers }) => covers(respelled)) ? CASE_GAP : undefined;
    return groups.map((group) => {
      const middleware = route.stack
        .filter(({ method }) => method === undefined || method === group[0])
        .map(handleOf);
      const own = guardsIn(middleware, { isOwn: true, params: paramsAt(mount, [ownPath]) });
      const guards = [...before, ...own];
      return {
        path,
        methods: group,
        isStrict,
        guards,
        hasHandler: hasHandler(middleware),
        matches,
        skipsGuard,
      };
    });
  });
}
