import type { CheckMessage } from '../issues/issue';
import type { Rename } from '../text/rename';
import type { Dictionary } from '../values/objects';
import type { Definition, UserFunction } from './definition';
import type { Fields, Schema } from './infer';
import type { Kind } from './kind';
import type { Mode } from './mode';
import type { Run } from './run';

/** What structs and `t.object` have in common. */
export interface Shape {
  readonly form: 'shape';
  readonly spec: ShapeSpec;
  readonly name: string | undefined;
  readonly struct: StructBinding | undefined;
  layout(mode: Mode): Layout;
}

/** The options of `Struct` and `t.object`. */
export interface ShapeOptions<Rest extends Schema = Schema> {
  /** Reject unknown keys, here and in every nested shape that does not decide for itself. */
  readonly strict?: boolean;
  /** Keep unknown keys, and check their values against this type. */
  readonly rest?: Rest;
  /** Keys that are dropped even in strict mode, such as the `id` that a client sends back. */
  readonly ignore?: readonly string[];
  /** An alias for every field without one, in nested `t.object`s too. */
  readonly rename?: Rename;
  /** Keys match in any letter case, in nested `t.object`s too. */
  readonly ignoreCase?: boolean;
  /** `false` leaves instances, lists and nested objects unfrozen. */
  readonly freeze?: boolean;
  /** The name in errors and schemas. A struct's defaults to its class's. */
  readonly name?: string;
  readonly description?: string;
}

/** What a struct or an object was declared with. */
export interface ShapeSpec {
  readonly fields: Fields;
  readonly options: ShapeOptions;
  readonly rules: readonly CrossRule[];
}

/** A rule across fields. */
export interface CrossRule {
  readonly keys: readonly string[];
  /** The keys that its function counts on, though `partial()` has made them optional. */
  readonly needs: readonly string[];
  /** The user's function, or how many of the keys may be sent. */
  readonly check: UserFunction | Count;
  /** Its keys are all the fields, those of a derived struct too. */
  readonly coversAll?: boolean;
  /** It also runs when all of its fields are absent. */
  readonly always?: boolean | undefined;
  readonly at: string | undefined;
  readonly message: CheckMessage | undefined;
  readonly isAsync?: boolean;
}

export interface Count {
  readonly needsOne: boolean;
  readonly allowsMore: boolean;
}

/** A shape's fields with their names on the wire, which depend on where the shape stands. */
export interface Layout {
  /** What the fields inherit. */
  readonly mode: Mode;
  readonly fields: readonly Field[];
  readonly rules: readonly CrossRule[];
  readonly rest: Definition | undefined;
  readonly ignored: readonly string[];
  readonly isStrict: boolean;
  readonly ignoresCase: boolean;
  readonly mistake: string | undefined;
  /** Whether a key that is no field's is dropped, whatever else would become of it. */
  ignores(key: string): boolean;
  /** The position of the field that a client's key spells. */
  indexOf(key: string): number | undefined;
}

export interface Field {
  /** The property name. */
  readonly key: string;
  readonly definition: Definition;
  /** Every key that it is read under. */
  readonly names: readonly string[];
  /** The first of them, which errors and schemas use. */
  readonly wireName: string;
  readonly outputName: string;
}

export type StructConstructor = new (input: unknown) => object;

/** How a shape's values become an instance of the user's class. */
export interface StructBinding {
  readonly owner: StructConstructor;
  /** No code of the user's runs in its constructor, so fields may be set after it. */
  readonly hasNoConstructorCode: boolean;
  /** The `toJSON` of a class that has none of its own. */
  readonly defaultToJSON: unknown;
  construct(data: Dictionary, run: Run): object;
  /** The base type of a new class with these fields, which stands for this one in a deep patch. */
  patchKind(spec: ShapeSpec): Kind;
  /** What is wrong with the class itself. */
  mistake(): string | undefined;
}
