import type { PathKey } from '../issues/issue';
import type { OpenContainers } from './read';

/** The keys that stand more than once in the innermost object. */
export function repeatedKeys({ members, starts }: OpenContainers): Set<string> {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (let index = starts.at(-1) as number; index < members.length; index += 2) {
    const key = members[index] as string;
    (seen.has(key) ? repeated : seen).add(key);
  }
  return repeated;
}

/** The path of a key of the innermost object, cut to `most` keys. */
export const pathOfKey = (
  { members, starts, closers }: OpenContainers,
  key: string,
  most: number,
): PathKey[] =>
  starts.slice(0, most).map((start, level) => {
    const next = starts[level + 1];
    if (next === undefined) return key;
    return closers[level] === ']' ? next - start : (members[next - 1] as string);
  });
