import { isArray, isRecord, type Dictionary } from '../values/objects';
import type { Info } from './run';

/**
 * The text that an input was read from, where the input is not all that `JSON.parse` would give:
 * undeclared keys were skipped, or long numbers kept as digits. The user's code gets the real thing.
 */
export class Origin implements ProxyHandler<Info> {
  private parsed: { readonly root: unknown } | undefined = undefined;
  private twins: Map<unknown, unknown> | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly input: unknown,
  ) {}

  get root(): unknown {
    return (this.parsed ??= { root: JSON.parse(this.text) as unknown }).root;
  }

  /** Gives a rule's `info` the real input. */
  get(info: Info, name: keyof Info): unknown {
    return name === 'root' ? this.root : info[name];
  }

  /** What `JSON.parse` has in the place of an object or a list of the input. */
  twinOf(part: unknown): unknown {
    if (typeof part !== 'object' || part === null) return part;
    if (!this.twins) {
      this.twins = new Map([[this.input, this.root]]);
      // A Map visits what is added to it meanwhile, so this walks any depth without recursion.
      for (const [ours, theirs] of this.twins as Map<Dictionary, Dictionary>) {
        for (const [key, value] of Object.entries(ours)) {
          if (isArray(value) || isRecord(value)) this.twins.set(value, theirs[key]);
        }
      }
    }
    return this.twins.get(part) ?? part;
  }
}
