import type { Rename } from '../text/rename';
import { cached } from '../values/cache';
import type { List } from './structure';

/**
 * Where input comes from. `code` is JSON that may also hold a type's own output. The rest are
 * text, and differ in how they spell lists and keys.
 */
export type Source = 'json' | 'code' | 'text' | 'path' | 'header' | 'cookie' | 'xml';

/** Finds the items of a list as one source spells it. `split` splits one value in the usual way. */
export type ItemsFinder = (
  input: unknown,
  list: List,
  mode: Mode,
  split: (value: unknown) => readonly unknown[],
) => readonly unknown[] | undefined;

interface Settings {
  readonly source: Source;
  readonly strict: boolean;
  readonly freeze: boolean;
  readonly ignoreCase: boolean;
  readonly rename: Rename | undefined;
  readonly findItems?: ItemsFinder | undefined;
  /** Blank text is an issue, where it would count as a missing value. */
  readonly rejectsBlank?: boolean;
}

const modes = new Map<string, Mode>();
const roots: Partial<Record<Source, Mode>> = {};
const strictRoots: Partial<Record<Source, Mode>> = {};

/** What a type inherits from its surroundings. Equal modes are one object, so they can key caches. */
export class Mode implements Settings {
  readonly isText: boolean;

  private constructor(
    readonly source: Source,
    readonly strict: boolean,
    readonly freeze: boolean,
    readonly ignoreCase: boolean,
    readonly rename: Rename | undefined,
    readonly findItems: ItemsFinder | undefined,
    readonly rejectsBlank: boolean,
  ) {
    this.isText = source !== 'json' && source !== 'code';
  }

  static of(source: Source, strict = false): Mode {
    const known = strict ? strictRoots : roots;
    return (known[source] ??= Mode.#intern({
      source,
      strict,
      freeze: true,
      ignoreCase: false,
      rename: undefined,
    }));
  }

  static #intern(settings: Settings): Mode {
    const {
      source,
      strict,
      freeze,
      ignoreCase,
      rename,
      findItems,
      rejectsBlank = false,
    } = settings;
    const key = [source, strict, freeze, ignoreCase, rename, !findItems, rejectsBlank].join();
    let mode = modes.get(key);
    if (!mode) {
      mode = new Mode(source, strict, freeze, ignoreCase, rename, findItems, rejectsBlank);
      modes.set(key, mode);
    }
    return mode;
  }

  with(changes: Partial<Settings>): Mode {
    const findItems = changes.source ? undefined : this.findItems;
    return Mode.#intern({ ...(this as Settings), findItems, ...changes });
  }

  asText(): Mode {
    return this.isText ? this : this.with({ source: 'text' });
  }
}

export const JSON_MODE = Mode.of('json');

/** Makes a function that builds its result once for each subject and mode. */
export function cachedByMode<Subject extends object, Result>(
  build: (subject: Subject, mode: Mode) => Result,
): (subject: Subject, mode: Mode) => Result {
  const resultsOf = cached<Subject, Map<Mode, Result>>(() => new Map());
  return (subject, mode) => {
    const byMode = resultsOf(subject);
    let result = byMode.get(mode);
    if (result === undefined) byMode.set(mode, (result = build(subject, mode)));
    return result;
  };
}
