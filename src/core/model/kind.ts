import { unwrap } from '../text/markers';
import { isArray, isRecord } from '../values/objects';
import type { Definition } from './definition';
import type { Mode } from './mode';
import type { Reader } from './run';
import type { StandardSchema } from './standard';
import type { Structure } from './structure';

/** `other` is what only code can pass: a Date, a bigint, a file. */
export const ANY_INPUT = [
  'string',
  'number',
  'boolean',
  'null',
  'array',
  'object',
  'other',
] as const;

export type InputType = (typeof ANY_INPUT)[number];

export function inputTypeOf(input: unknown): InputType {
  const type = typeof unwrap(input);
  if (type === 'string' || type === 'number' || type === 'boolean') return type;
  if (input === null) return 'null';
  return isArray(input) ? 'array' : isRecord(input) ? 'object' : 'other';
}

/** A base type. Every one has the first five members; the rest are for special cases. */
export interface Kind {
  /** What it is made of. */
  readonly structure: Structure;
  /** The inputs that it may accept. A union skips the members that cannot fit. */
  takes(mode: Mode): readonly InputType[];
  /** `maxSize` is that of a check which follows. A collection is read only to one item past it. */
  reader(mode: Mode, maxSize?: number): Reader;
  /** Whether a value looks like its output. It does not look inside. */
  readonly owns: (value: unknown) => boolean;
  schema(describer: Describer, mode: Mode): JsonSchema;

  /** For a single value that is not written as it is. */
  readonly toWire?: ((value: never) => unknown) | undefined;
  /** For a type to which empty text is not simply a missing value. */
  readonly blank?: Blank;
  /** For a type that is partial in a deep patch. `deepen` gives the patch of a type inside it. */
  readonly patch?: (deepen: (inner: Definition) => Definition) => Kind;
  /** What is wrong with its arguments. It is thrown once the field's name is known. */
  readonly mistake?: string;
}

export interface Blank {
  /** What empty text stands for. Undefined is a missing value. */
  means(mode: Mode): '' | null | undefined;
  /** Whether text that is not empty still says nothing, as `a[]=` does. */
  readonly includes?: (input: unknown, mode: Mode) => boolean;
}

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** What a kind calls to describe the types inside it. */
export interface Describer {
  /** Whether it describes what is read, or what `toJSON` writes. */
  readonly isInput: boolean;
  describe(definition: Definition, mode: Mode): JsonSchema;
  describeThirdParty(schema: StandardSchema): JsonSchema;
  /** A reference to a schema that stands once, under a name. */
  refer(subject: object, name: string, mode: Mode, build: () => JsonSchema): JsonSchema;
}
