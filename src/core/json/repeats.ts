import type { PathKey } from '../issues/issue';
import type { OpenContainers } from './read';

/** The keys that stand more than once in the innermost object. */
export function repeatedKeys({ members, starts }: OpenContainers): string[] {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (let index = starts.at(-1) as number; index < members.length; index += 2) {
    // V8 hashes a key of digits with no secret seed, so a client could choose some that collide.
    const marked = `=${members[index] as string}`;
    (seen.has(marked) ? repeated : seen).add(marked);
  }
  return Array.from(repeated, (marked) => marked.slice(1));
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
