import { Verbatim } from '../text/markers';
import { setOwn, type Dictionary } from '../values/objects';
import { detached } from '../values/strings';

/** What the text should have had where it is broken. */
export type Expected = 'value' | 'key' | 'colon' | 'comma' | 'character' | 'end';

export class BrokenJson extends SyntaxError {
  constructor(
    readonly at: number,
    readonly expected: Expected,
  ) {
    super();
  }
}

/** The objects and lists that have been opened, and not closed yet. */
export interface OpenContainers {
  /** The members of them all: items, or keys and values in turn. */
  readonly members: unknown[];
  /** For each, where its members start, and the bracket that will close it. */
  readonly starts: number[];
  readonly closers: string[];
}

export interface ReadOptions {
  /** Give a number that may lose digits as a `Verbatim`. */
  readonly keepsDigits?: boolean;
  /** Told of each object before it is closed. */
  readonly onObject?: (open: OpenContainers) => void;
}

const SPACE = /[ \t\n\r]*/y;
const CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const WORD_OR_NUMBER = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** Up to 15 digits with no exponent always survive as a number. */
export const mayLoseDigits = (source: string): boolean => source.length > 15 || /\de/i.test(source);

/**
 * Reads JSON to the letter, and throws `BrokenJson` at the first syntax error. This is the meaning that
 * `JSON.parse` and the generated decoders are short cuts around. It does not recurse.
 */
export function readJson(text: string, { keepsDigits, onObject }: ReadOptions = {}): unknown {
  const open: OpenContainers = { members: [], starts: [], closers: [] };
  const { members, starts, closers } = open;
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

  function close(): unknown {
    if (closers.at(-1) === '}') onObject?.(open);
    const own = members.splice(starts.pop() as number);
    if (closers.pop() === ']') return own;
    const object: Dictionary = {};
    for (let index = 0; index < own.length; index += 2) {
      setOwn(object, own[index] as string, own[index + 1]);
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
