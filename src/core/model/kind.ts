import type { Rename } from '../text/rename';
import type { Definition } from './definition';
import type { Mode } from './mode';
import type { Reader } from './run';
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

/** A base type. Every one has the first five members; the rest are for special cases. */
export interface Kind {
  /** What it is made of. */
  readonly structure: Structure;
  /** The inputs that it may accept. A union skips the members that cannot fit. */
  takes(mode: Mode): readonly InputType[];
  reader(mode: Mode): Reader;
  /** Whether a value looks like its output. It does not look inside. */
  readonly owns: (value: unknown) => boolean;
  schema(describer: Describer, mode: Mode): JsonSchema;

  /** For a value that is not written as it is: its wire form, or its plain copy. */
  readonly write?: (value: never, style: Style) => unknown;
  /** For a type to which empty text is not simply a missing value. */
  readonly blank?: Blank;
  /** What is wrong with its arguments. It is thrown once the field's name is known. */
  readonly mistake?: string;
}

export interface Blank {
  /** What empty text stands for. Undefined is a missing value. */
  means(mode: Mode): '' | null | undefined;
  /** Whether text that is not empty still says nothing, as `a[]=` does. */
  readonly includes?: (input: unknown, mode: Mode) => boolean;
}

/** How a value is written: for the wire (`toJSON`), or as a plain copy (`toObject`). */
export interface Style {
  readonly isWire: boolean;
  /** On the wire as a client sends it: under input names, with the secrets, and with no `serialize`. */
  readonly isRequest?: boolean;
  /** Carries the naming that nested shapes inherit. */
  readonly mode: Mode;
  /** The convention for the keys of a plain copy. */
  readonly rename?: Rename;
}

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** What a kind calls to describe the types inside it. */
export interface Describer {
  /** Whether it describes what is read, or what `toJSON` writes. */
  readonly isInput: boolean;
  describe(definition: Definition, mode: Mode): JsonSchema;
  /** A reference to a schema that stands once, under a name. */
  refer(subject: object, name: string, mode: Mode, build: () => JsonSchema): JsonSchema;
}
