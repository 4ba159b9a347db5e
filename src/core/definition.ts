import type { Fault } from './issues/issue';
import type { Mode } from './mode';
import type { Info, Reader, Run } from './parse/run';
import type { JsonSchema, SchemaBuilder } from './schema/builder';
import type { Shape } from './struct/shape';
import type { Style } from './write';

/** All that a type means, as data. Every method of a type makes a new one. */
export interface Definition {
  readonly kind: Kind;
  readonly steps: readonly Step[];
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly default?: Default;
  readonly aliases?: readonly string[];
  readonly outputName?: string;
  readonly serialize?: (value: unknown) => unknown;
  readonly secret?: boolean;
  readonly coerce?: boolean;
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly deprecated?: boolean;
}

export interface Default {
  readonly value?: unknown;
  readonly compute?: (info: Info) => unknown;
  /** How many steps were written before it. */
  readonly position: number;
}

export const JSON_TYPES = ['string', 'number', 'boolean', 'null', 'array', 'object'] as const;

/** `other` is what only code can pass: a Date, a bigint, a file. */
export type InputType = (typeof JSON_TYPES)[number] | 'other';

export const ANY_INPUT: readonly InputType[] = [...JSON_TYPES, 'other'];

/** A base type: how it is read, written and described. */
export interface Kind {
  /** The inputs that it may accept. A union skips the members that cannot fit. */
  takes(mode: Mode): readonly InputType[];
  reader(mode: Mode): Reader;
  /** Whether a value looks like its output. It does not look inside. */
  readonly owns: (value: unknown) => boolean;
  /** The wire form of a value that it owns. Without this, the value is written as it is. */
  write?(value: never, style: Style): unknown;
  schema(builder: SchemaBuilder, mode: Mode): JsonSchema;
  /** What empty text means to it. By default, a missing value. */
  blank?(mode: Mode): '' | null | undefined;
  /** Whether text that is not empty still says nothing, as `a[]=` does. */
  readonly isBlank?: (input: unknown, mode: Mode) => boolean;
  /** The types of the values inside it, other than a shape's fields. */
  parts?(): readonly Definition[];
  /** The types that it hands its whole input to: a union's members, a lazy type's target. */
  readonly members?: () => readonly Definition[];
  /** Its members must not be asked for before its first use. */
  readonly isLazy?: boolean;
  /** It cannot read its own output, so a default is taken on trust. */
  readonly isOpaque?: boolean;
  readonly isFile?: boolean;
  readonly scalar?: Scalar;
  readonly shape?: Shape;
  /** The only values that it gives, if they can tag the members of a union. */
  readonly tags?: readonly unknown[];
  /** How a query spells it, where that is not the usual way. */
  readonly spelling?: 'csv' | 'json';
  /** What is wrong with its arguments. It is thrown once the field's name is known. */
  readonly mistake?: string;
}

/** The pure functions that read a single value. A conversion gives undefined for a misfit. */
export interface Scalar {
  readonly is?: (input: unknown) => boolean;
  readonly convert?: (input: unknown) => unknown;
  readonly fromText: (text: string) => unknown;
}

/** A built-in check. `test` is pure, so generated code may call it too. */
export interface Check<Value = never> extends Fault {
  readonly test: (value: Value) => boolean;
  readonly jsonSchema?: JsonSchema;
  readonly lowest?: number | bigint;
  readonly highest?: number | bigint;
  readonly mistake?: string;
}

/** A built-in, pure change that keeps the type, such as trimming. */
export interface Cleanup<Value = never> {
  readonly clean: (value: Value) => unknown;
}

/** A step that may call the user's code, and so must run at most once per value. */
export interface Rule<Value = never> {
  readonly apply: (value: Value, run: Run) => unknown;
  readonly isAsync?: boolean;
  readonly transforms?: boolean;
  readonly jsonSchema?: JsonSchema;
}

export type Step<Value = never> = Check<Value> | Cleanup<Value> | Rule<Value>;

export const isRule = (step: Step): step is Rule => 'apply' in step;

export const isTransform = (step: Step): boolean => isRule(step) && step.transforms === true;

/** The key under which types and struct classes keep their definition. */
export const DEFINITION = Symbol('definition');

export function findDefinition(schema: unknown): Definition | undefined {
  return (schema as { [DEFINITION]?: Definition } | null | undefined)?.[DEFINITION];
}

/** Anything but a type or a struct gives a definition that reports the mistake. */
export function definitionOf(schema: unknown): Definition {
  return findDefinition(schema) ?? NOT_A_TYPE;
}

const flawed = (mistake: string): Definition => ({
  steps: [],
  kind: {
    mistake,
    takes: () => [],
    reader: () => (_input, run) => run.fail({ code: 'custom' }),
    owns: () => false,
    schema: () => ({}),
  },
});

const NOT_A_TYPE = flawed(
  'is not a type or a struct. Call the type, as in t.string(); wrap a plain shape in ' +
    't.object(), and a struct that is defined later in t.lazy()',
);

/** The members of a union or a tuple. Plain JavaScript may have passed them without a list. */
export const definitionsOf = (schemas: unknown): Definition[] =>
  Array.isArray(schemas)
    ? schemas.map(definitionOf)
    : [flawed('needs its types in a list, as in t.union([a, b])')];

export const ownMode = ({ coerce }: Definition, mode: Mode): Mode =>
  coerce ? mode.asText() : mode;

/** Whether a client has to send it. */
export const isRequired = (definition: Definition): boolean =>
  !definition.optional && !definition.default;

/** The inputs that a type may accept, `null` included. */
export function inputsOf(definition: Definition, mode: Mode): readonly InputType[] {
  const inputs = definition.kind.takes(ownMode(definition, mode));
  return definition.nullable ? [...inputs, 'null'] : inputs;
}

/** The shapes that a type may read its input as, looking through unions and lazy types. */
export function shapesOf({ kind }: Definition): Shape[] {
  return kind.shape ? [kind.shape] : (kind.members?.().flatMap(shapesOf) ?? []);
}
