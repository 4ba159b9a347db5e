import type { RawIssue } from '../issues/issue';
import { FROM_OTHER_COPY, isOtherCopySchema } from './copies';
import type { Info } from './info';
import type { InputType, JsonSchema, Kind } from './kind';
import type { Messages } from './messages';
import { JSON_MODE, type Mode } from './mode';
import type { Reader, Run } from './run';
import { isStandardSchema } from './standard';

/** All that a type means, as data. Every method of a type makes a new one. */
export interface Definition {
  readonly kind: Kind;
  readonly steps: readonly Step[];
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly default?: Default;
  /** The inputs that count as a missing key. */
  readonly missingValues?: readonly unknown[];
  /** Present where the base type reads a missing key itself. It tells what that gives. */
  readonly ifMissing?: () => 'issue' | 'nothing' | 'value';
  /** At most one between two transforms. */
  readonly fallbacks?: readonly Default[];
  readonly messages?: Messages;
  readonly aliases?: readonly string[];
  readonly outputName?: string;
  readonly serialize?: (value: unknown) => unknown;
  readonly secret?: boolean;
  readonly allErrors?: boolean;
  readonly coerce?: boolean;
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly deprecated?: boolean;
  readonly named?: Named | undefined;
}

/** The name from `named()`, and the type as it was then. */
export interface Named {
  readonly name: string;
  readonly type: Definition;
}

/** The value of `default` or of `fallback`. */
export interface Default {
  readonly value?: unknown;
  readonly compute?: (info: Info) => unknown;
  /** How many steps were written before it. */
  readonly position: number;
}

/** A built-in check. `test` is pure, so generated code may call it too. */
export interface Check<Value = never> extends RawIssue {
  readonly test: (value: Value) => boolean;
  readonly jsonSchema?: JsonSchema;
  /** The checks after it count on it, even with `allErrors()`. */
  readonly isGate?: boolean;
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
  readonly isBuiltIn?: boolean;
  readonly transforms?: boolean;
  readonly mistake?: string;
  readonly jsonSchema?: JsonSchema;
}

/** A step that hands the value to another type. To what does not know of it, it is a transform. */
export interface Pipe extends Omit<Rule, 'apply'> {
  /** The type as it was before this step. */
  readonly from: Definition;
  readonly to: Definition;
  readonly readerIn: (mode: Mode) => Reader;
}

/** A user's function. What it returns is not taken on trust. */
export type UserFunction = (value: unknown, info: Info) => unknown;

export type Step<Value = never> = Check<Value> | Cleanup<Value> | Rule<Value> | Pipe;

export const isPipe = (step: Step): step is Pipe => 'to' in step;

export const isRule = (step: Step): step is Rule | Pipe => 'apply' in step || isPipe(step);

export const isUserRule = (step: Step): step is Rule | Pipe => isRule(step) && !step.isBuiltIn;

export const isTransform = (step: Step): boolean => isRule(step) && step.transforms === true;

/** The types that a type pipes its value to, in order. */
export const pipedTypesOf = ({ steps }: Definition): Definition[] =>
  steps.filter(isPipe).map(({ to }) => to);

/** The last pipe, unless a transform follows it. */
export function finalPipeOf({ steps }: Definition): Pipe | undefined {
  const last = steps.findLast(isTransform);
  return last && isPipe(last) ? last : undefined;
}

/** The key under which types and struct classes keep their definition. */
export const DEFINITION = Symbol('definition');

export function findDefinition(schema: unknown): Definition | undefined {
  return (schema as { [DEFINITION]?: Definition } | null | undefined)?.[DEFINITION];
}

/** Anything but a type or a struct gives a definition that reports the mistake. */
export function definitionOf(schema: unknown): Definition {
  const own = findDefinition(schema);
  if (own) return own;
  if (isOtherCopySchema(schema)) return flawed(FROM_OTHER_COPY);
  return isStandardSchema(schema)
    ? flawed('is a third-party schema. Wrap it in t.from()')
    : NOT_A_TYPE;
}

/** A base type with no steps or flags. */
export const bare = (kind: Kind): Definition => ({ kind, steps: [] });

export const flawed = (mistake: string): Definition =>
  bare({
    structure: { form: 'untyped' },
    takes: () => [],
    reader: () => (_input, run) => run.fail({ code: 'custom' }),
    owns: () => false,
    schema: () => ({}),
    mistake,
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
export function isRequired({ optional, default: filling, ifMissing }: Definition): boolean {
  if (optional || filling) return false;
  const result = ifMissing?.() ?? 'issue';
  return result === 'issue' || (result === 'nothing' && optional === false);
}

/** Whether a valid DTO may lack it. */
export function mayBeAbsent(definition: Definition): boolean {
  const piped = finalPipeOf(definition)?.to;
  if (piped && mayBeAbsent(piped)) return true;
  return !isRequired(definition) && !definition.default && definition.ifMissing?.() !== 'value';
}

/** The inputs that a type may accept, `null` included. */
export function inputsOf(definition: Definition, mode: Mode): readonly InputType[] {
  const inputs = definition.kind.takes(ownMode(definition, mode));
  return definition.nullable ? [...inputs, 'null'] : inputs;
}

/** The inputs that a type takes by its nature: in JSON, and without `coerce()`. */
export const nativeInputsOf = (definition: Definition): readonly InputType[] =>
  inputsOf({ ...definition, coerce: false }, JSON_MODE);
