import { METHODS } from 'node:http';
import { DefinitionError } from '../../core/issues/errors';
import { joinPaths, samplePath } from '../../openapi/paths';
import type { Route } from '../../openapi/route';
import { gateOf, type Gate } from '../node/gate';
import { mountPathsOf, stackOf, type Layer } from './layers';

/** A guard from `use()`. It stands before every later route whose path it matches. */
interface SharedGuard {
  readonly gate: Gate;
  readonly covers: (samplePath: string) => boolean;
}

/** Lists an app's routes. `prefixes` names the mounts that cannot be read. */
export function listRoutes(app: object, prefixes: readonly [object, string][]): Route[] {
  const routes: Route[] = [];
  const shared: SharedGuard[] = [];
  const unmet = new Set(prefixes);

  function walk(router: object, prefix: string): void {
    for (const layer of stackOf(router)) {
      const gate = gateOf(layer.handle);
      if (layer.route) routes.push(...routesOf(layer.route, prefix, shared));
      else if (gate) shared.push({ gate, covers: coverageOf(layer, prefix) });
      else if (layer.name === 'mounted_app') walkSubApp(layer, router);
      else if (stackOf(layer.handle).length > 0) walkRouter(layer, prefix);
    }
  }

  function walkNamed(mount: [object, string]): void {
    if (unmet.delete(mount)) walk(...mount);
  }

  function walkRouter(layer: Layer, prefix: string): void {
    const named = prefixes.filter(([router]) => router === layer.handle);
    const paths = mountPathsOf(layer);
    if (named.length > 0) named.forEach(walkNamed);
    else if (paths) for (const path of paths) walk(layer.handle, joinPaths(prefix, path) as string);
    else if (shared.length > 0 || hasGuard(layer.handle)) {
      const example = stackOf(layer.handle).find(({ route }) => route)?.route?.path;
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

  walk(app, '');
  [...unmet].forEach(walkNamed);
  return routes;
}

const unreadable = (what: string): DefinitionError =>
  new DefinitionError(
    `${what}. Name it with its full prefix in the option mounts: { '/prefix': router }`,
  );

const hasGuard = (router: object): boolean =>
  stackOf(router).some(({ handle, route }) => gateOf(handle) ?? hasGuard(route ?? handle));

function coverageOf({ matchers, regexp, slash }: Layer, prefix: string): SharedGuard['covers'] {
  const base = samplePath(prefix).replace(/\/$/, '');
  return (path) => {
    if (!`${path}/`.startsWith(`${base}/`)) return false;
    const rest = path.slice(base.length) || '/';
    return (
      slash === true || (matchers?.some((match) => match(rest)) ?? regexp?.test(rest) ?? false)
    );
  };
}

function routesOf(
  route: NonNullable<Layer['route']>,
  prefix: string,
  shared: readonly SharedGuard[],
): Route[] {
  // A layer without a method is from `route.all()`.
  const named = route.stack.flatMap(({ method }) => method ?? []);
  const methods = [
    ...new Set(named.length > 0 ? named : METHODS.map((method) => method.toLowerCase())),
  ];
  const groups = methods.length < METHODS.length ? methods.map((method) => [method]) : [methods];
  return [route.path].flat().flatMap((ownPath) => {
    const path = joinPaths(prefix, ownPath);
    const before = shared.filter(({ covers }) => covers(samplePath(path))).map(({ gate }) => gate);
    return groups.map((group) => {
      const layers = route.stack.filter(
        ({ method }) => method === undefined || method === group[0],
      );
      return {
        path,
        methods: group,
        guards: [...before, ...layers.flatMap(({ handle }) => gateOf(handle) ?? [])].map(
          ({ facts }) => facts,
        ),
      };
    });
  });
}
