import { samplePath } from './paths';
import { ownMethods, takesAnyMethod, type Route } from './route';

/**
 * A route that holds only guards is a shared guard. This puts its guards before the later routes
 * that it matches. One for a single method that nothing follows stays, as a route that is yet to be written.
 */
export function withSharedGuards(routes: readonly Route[]): Route[] {
  const followed = new Set<Route>();
  const resolved = routes.flatMap((route, index): Route[] => {
    if (!route.hasHandler) return [route];
    const sample = samplePath(route.path);
    const earlier = routes
      .slice(0, index)
      .filter((other) => !other.hasHandler && other.matches(sample));
    if (earlier.length === 0) return [route];
    const groups = earlier.every(takesAnyMethod)
      ? [route.methods]
      : ownMethods(route).map((method) => [method]);
    return groups.map((methods) => {
      const sharing = earlier.filter(
        (other) => takesAnyMethod(other) || other.methods.includes(methods[0] as string),
      );
      for (const other of sharing) followed.add(other);
      const lent = sharing.flatMap((from) =>
        from.guards
          .filter(({ isOwn }) => isOwn)
          .map((guard) => ({ ...guard, isOwn: false, from, covers: coverageOf(from, route) })),
      );
      const own = route.guards.filter(({ isOwn }) => isOwn);
      return {
        ...route,
        methods,
        guards: [...route.guards.filter(({ isOwn }) => !isOwn), ...lent, ...own],
      };
    });
  });
  return resolved.filter(
    (route) => route.hasHandler || !(followed.has(route) || takesAnyMethod(route)),
  );
}

/** Which of a route's requests pass an earlier route first. */
const coverageOf = (shared: Route, route: Route): Route['matches'] =>
  shared.isExclusive || (shared.host && shared.host !== route.host) ? () => false : shared.matches;
