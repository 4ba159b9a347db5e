import { isArray, isRecord, type Dictionary } from '../values/objects';

/**
 * The raw data that an input stands for, where the two differ: undeclared keys were skipped, or a
 * value is marked with its spelling. The user's code gets the raw data, which is made at first use.
 */
export class Origin {
  #root: unknown;
  #twins: Map<unknown, unknown> | undefined;

  constructor(
    private readonly makeRoot: () => unknown,
    private readonly input: unknown,
  ) {}

  get root(): unknown {
    return (this.#root ??= this.makeRoot());
  }

  /** What the raw data has in the place of an object or a list of the input. */
  twinOf(part: unknown): unknown {
    if (typeof part !== 'object' || part === null) return part;
    if (!this.#twins) {
      this.#twins = new Map([[this.input, this.root]]);
      // A Map visits what is added to it meanwhile, so this walks any depth without recursion.
      for (const [ours, theirs] of this.#twins as Map<Dictionary, Dictionary>) {
        for (const [key, value] of Object.entries(ours)) {
          if (isArray(value) || isRecord(value)) this.#twins.set(value, theirs[key]);
        }
      }
    }
    return this.#twins.get(part) ?? part;
  }
}
