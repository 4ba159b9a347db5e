import { Mode } from '../model/mode';
import { shapeOf } from '../model/structure';
import { namesAt, placesOf, placesUnder, type Place } from './places';
import type { GuardedSource } from './sources';

/** Splits a key of a query or a form into its path. One that spells no path stays whole. */
export type KeySplitter = (key: string) => string[];

interface KeyOptions {
  readonly maxDepth: number;
  readonly dottedKeys?: boolean;
}

export const keySplitter = (
  guarded: GuardedSource,
  { maxDepth, dottedKeys }: KeyOptions,
): KeySplitter =>
  dottedKeys
    ? (key) => splitAtDots(key, guarded, maxDepth)
    : (key) => splitAtBrackets(key, guarded.wholeNames, maxDepth);

// Both stop one level past the limit, which is enough for the reader to reject.

function splitAtBrackets(key: string, wholeNames: readonly string[], maxDepth: number): string[] {
  const firstBracket = key.indexOf('[');
  if (firstBracket <= 0) return [key];
  const whole = wholeNames.find((name) => key === name || key.startsWith(`${name}[`));
  let start = whole?.length ?? firstBracket;
  const path = [key.slice(0, start)];
  while (start < key.length && path.length <= maxDepth) {
    const end = key.indexOf(']', start);
    if (key.charAt(start) !== '[' || end < 0) return [key];
    path.push(key.slice(start + 1, end));
    start = end + 1;
  }
  return path;
}

function splitAtDots(key: string, { definition }: GuardedSource, maxDepth: number): string[] {
  if (!/[.[]/.test(key)) return [key];
  const path: string[] = [];
  let places = placesOf(definition, Mode.of('text'));
  // With a dot in front, the first name is like any other.
  for (let rest = `.${key}`; rest !== '' && path.length <= maxDepth;) {
    const isDotted = rest.startsWith('.');
    const name = isDotted ? leadingName(rest.slice(1), places) : /^\[([^\]]*)\]/.exec(rest)?.[1];
    if (name === undefined) return [key];
    path.push(name);
    places = placesUnder(places, name);
    rest = rest.slice(name.length + (isDotted ? 1 : 2));
  }
  return path;
}

/** A field's own name with a dot or a bracket in it matches first, and the longest of those. */
function leadingName(text: string, places: readonly Place[]): string | undefined {
  const [own] = namesAt(places)
    .filter((name) => /[.[]/.test(name) && /^[.[]?$/.test(text.charAt(name.length)))
    .sort((a, b) => b.length - a.length)
    .map((name) => text.slice(0, name.length))
    .filter((sent) =>
      places.some(
        ({ definition, mode }) => shapeOf(definition)?.layout(mode).indexOf(sent) !== undefined,
      ),
    );
  return own ?? /^[^.[]+/.exec(text)?.[0];
}
