import type { PathKey } from '../issues/issue';
import { INSPECT } from '../values/objects';
import type { Origin } from './origin';

/**
 * What rules receive as `context`. Give it your own members:
 * `declare module 'structgate' { interface Context { db: Db } }`
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users augment it
export interface Context {}

/** What a rule, a transform or a default is told. */
export interface Info {
  /** The caller's services and user. */
  readonly context: Context;
  /** The whole raw input of this source. */
  readonly root: unknown;
  /** The raw object or list that holds the value. The input as a whole has none. */
  readonly parent?: unknown;
  /** The value's key or index there. */
  readonly key?: PathKey;
}

interface Place {
  readonly root: unknown;
  readonly parent: unknown;
  readonly key: PathKey | undefined;
  readonly origin: Origin | undefined;
}

/** It is no private field, so that `root` can be read through a Proxy or a derived object. */
const ORIGIN = Symbol('origin');

/** Few rules look at the raw input, so it is parsed only for those. */
const LAZY_ROOT = {
  enumerable: true,
  get(this: PlacedInfo): unknown {
    return this[ORIGIN]?.root;
  },
};

/** Its own keys are `context` and `root`, so a copy, a comparison or a log sees those alone. */
export class PlacedInfo {
  declare readonly context: Context;
  declare readonly root: unknown;
  readonly #parent: unknown;
  readonly #key: PathKey | undefined;
  declare readonly [ORIGIN]?: Origin;

  constructor(context: Context, { root, parent, key, origin }: Place) {
    this.#parent = parent;
    this.#key = key;
    this.context = context;
    if (origin) {
      Object.defineProperty(
        Object.defineProperty(this, ORIGIN, { value: origin }),
        'root',
        LAZY_ROOT,
      );
    } else this.root = root;
  }

  get parent(): unknown {
    return this[ORIGIN]?.twinOf(this.#parent) ?? this.#parent;
  }

  get key(): PathKey | undefined {
    return this.#key;
  }

  [INSPECT](): Info {
    return { context: this.context, root: this.root };
  }
}
