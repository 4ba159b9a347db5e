import type { Node } from '../document/node';
import { chain, leaf, type Description } from '../printer/description';
import type { Merger } from './merge';

/** A JSON Schema on its own has no directions. */
export type Direction = 'request' | 'response' | 'any';

/** What the code for one JSON type needs of the rest. */
export interface Context {
  readonly direction: Direction;
  readonly merger: Merger;
  /** The type of a value to which all of `roots` apply. `key` is where it stands, for a name that it may need. */
  describe(roots: readonly Node[], key?: string): Description;
  /** The type that a reference stands for. Undefined while that one is being described. */
  lookUp(name: string): Description | undefined;
  /** Whether a string of the format `binary` is a file, text, or either. */
  useOf(schema: Node): { readonly isInUpload: boolean; readonly isElsewhere: boolean };
  /** The named schemas that have this one among their `allOf`, at any depth. */
  extendersOf(base: Node): readonly Node[];
  warn(at: Node, message: string): void;
}

/** It takes no value. A response is written by its type, so none is sent either. */
export const NEVER = chain(leaf('null'), ["check(() => false, 'is not allowed')"]);

export const UNKNOWN = leaf('unknown');

export const isUnknown = (type: Description): boolean =>
  type.form === 'leaf' && type.name === 'unknown' && !type.calls;

/** Warns of each of these keywords that the schemas have. */
export function warnUnchecked(
  schemas: readonly Node[],
  keywords: readonly string[],
  context: Context,
): void {
  for (const keyword of schemas.flatMap((schema) =>
    keywords.flatMap((key) => schema.get(key) ?? []),
  )) {
    context.warn(keyword, `${keyword.key} is not checked`);
  }
}
