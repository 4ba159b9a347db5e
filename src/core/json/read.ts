import type { PathKey } from '../issues/issue';
import { Verbatim } from '../text/markers';
import { setOwn, type Dictionary } from '../values/objects';

/** What the text should have had where it is broken. */
export type Expected = 'value' | 'key' | 'colon' | 'comma' | 'character' | 'end';

export class BrokenJson extends Error {
  constructor(
    readonly at: number,
    readonly expected: Expected,
  ) {
    super();
  }
}

export interface ReadOptions {
  /** Give a number that may lose digits as a `Verbatim`. */
  readonly keepsDigits?: boolean;
  /** Told of each key that stands twice in one object. `path` takes the most keys that it is to give. */
  readonly onRepeat?: (path: (most: number) => PathKey[]) => void;
}

const SPACE = /[ \t\n\r]*/y;
const CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const WORD_OR_NUMBER = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** Up to 15 digits with no exponent always survive as a number. */
export const mayLoseDigits = (source: string): boolean => source.length > 15 || /\de/i.test(source);

/**
 * Reads JSON to the letter, and throws `BrokenJson` at the first fault. This is the meaning that
 * `JSON.parse` and the generated decoders are short cuts around. It does not recurse.
 */
export function readJson(text: string, { keepsDigits, onRepeat }: ReadOptions = {}): unknown {
  /** The members of the containers that are open: items, or keys and values in turn. */
  const members: unknown[] = [];
  /** For each open container, where its members start, and the bracket that will close it. */
  const [starts, closers]: [number[], string[]] = [[], []];
  let at = 0;

  function pass(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    const matches = pattern.test(text);
    if (matches) at = pattern.lastIndex;
    return matches;
  }

  function takes(character: string): boolean {
    if (text.charCodeAt(at) <= 32) pass(SPACE);
    return text[at] === character && ++at > 0;
  }

  function restOfString(): string {
    const start = at - 1;
    while (pass(CHARACTERS) && text[at] !== '"') {
      if (!pass(ESCAPE)) throw new BrokenJson(at, 'character');
    }
    // Unlike a slice, this does not keep the whole text alive.
    return JSON.parse(text.slice(start, ++at)) as string;
  }

  function scalar(): unknown {
    if (takes('"')) return restOfString();
    const start = at;
    if (!pass(WORD_OR_NUMBER)) throw new BrokenJson(at, 'value');
    const source = text.slice(start, at);
    const value = JSON.parse(source) as number;
    return keepsDigits && mayLoseDigits(source)
      ? new Verbatim(value, undefined, detached(source))
      : value;
  }

  const pathTo = (key: string, start: number) => (most: number) =>
    starts
      .slice(0, most)
      .map((own, level): PathKey => {
        const next = starts[level + 1] ?? start;
        return closers[level] === ']' ? next - own : (members[next - 1] as string);
      })
      .concat(starts.length < most ? key : []);

  function close(): unknown {
    const start = starts.pop() as number;
    const own = members.splice(start);
    if (closers.pop() === ']') return own;
    const object: Dictionary = {};
    let reported: Set<string> | undefined;
    for (let index = 0; index < own.length; index += 2) {
      const key = own[index] as string;
      if (onRepeat && Object.hasOwn(object, key) && !reported?.has(key)) {
        (reported ??= new Set()).add(key);
        onRepeat(pathTo(key, start));
      }
      setOwn(object, key, own[index + 1]);
    }
    return object;
  }

  for (;;) {
    if (closers.at(-1) === '}') {
      if (!takes('"')) throw new BrokenJson(at, 'key');
      members.push(restOfString());
      if (!takes(':')) throw new BrokenJson(at, 'colon');
    }
    const closer = takes('{') ? '}' : takes('[') ? ']' : undefined;
    if (closer) {
      starts.push(members.length);
      closers.push(closer);
      if (!takes(closer)) continue;
    }
    let value = closer ? close() : scalar();
    for (; starts.length > 0; value = close()) {
      members.push(value);
      if (takes(',')) break;
      if (!takes(closers.at(-1) as string)) throw new BrokenJson(at, 'comma');
    }
    if (starts.length > 0) continue;
    pass(SPACE);
    if (at < text.length) throw new BrokenJson(at, 'end');
    return value;
  }
}

/** V8 makes a slice of 13 characters or more a view, which keeps all of its text alive. */
export const detached = (slice: string): string => ` ${slice}`.slice(1);
