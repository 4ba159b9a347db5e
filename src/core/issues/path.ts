import type { PathKey } from './issue';

const MAX_KEY_LENGTH = 100;
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** A client's key, short enough to quote. */
export function cutKey(key: PathKey): PathKey {
  if (typeof key === 'number' || key.length <= MAX_KEY_LENGTH) return key;
  return `${key.slice(0, MAX_KEY_LENGTH - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A path as `items[1].quantity`. */
export function fieldOf(path: readonly PathKey[]): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key))
    .join('');
}

/** A path as an RFC 6901 pointer in fragment form: `#/items/1/quantity`. */
export function pointerOf(path: readonly PathKey[]): string {
  return ['#', ...path.map(pointerToken)].join('/');
}

/** The keys in a pointer such as `#/items/1`. Percent-encoding is left as it is. */
export const keysInPointer = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'));

function pointerToken(key: PathKey): string {
  const escaped = String(key).replaceAll('~', '~0').replaceAll('/', '~1');
  return encodeURIComponent(wellFormed(escaped));
}

/** Percent-encoding throws on half a surrogate pair, which JSON can spell. */
export const wellFormed = (text: string): string => text.replace(LONE_SURROGATE, '\ufffd');
