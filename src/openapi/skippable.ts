import { inOtherCase, templatesOf } from './paths';
import type { Route } from './route';

/** Whether some request reaches the route, and not a guard with `auth` or a loader that stands before it for others. */
export function canSkipAuth({ path, guards, matches }: Route): boolean {
  const templates = templatesOf(path);
  // Nothing is known of the paths that a RegExp takes, so the guard has to take any.
  const probes = templates ? templates.flatMap(spellingsOf).filter(matches) : ['/any/path'];
  return guards.some(
    ({ auth, isLoader, covers }) => (auth ?? isLoader) && covers && !probes.every(covers),
  );
}

/** The ways in which routers may differ on a path: its params, its letter case and a final slash. */
function spellingsOf(template: string): string[] {
  return ['0', 'a', 'a/b'].flatMap((value) => {
    const path = template.replace(/\{[^}]+\}/g, value);
    const segments = path.split('/');
    const respelled = segments.map((segment, index) => segments.with(index, inOtherCase(segment)));
    return [path, `${path}/`, ...respelled.map((each) => each.join('/'))];
  });
}
