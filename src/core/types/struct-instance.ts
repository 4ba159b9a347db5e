import type { FieldsInput, FieldsOutput, Plain } from '../model/infer';
import type { ParseOptions } from '../parse/parser';
import type { Rename } from '../text/rename';

/** The methods of every struct instance. */
export interface StructMethods<F> {
  /** For the compiler alone. */
  readonly '~data'?: FieldsOutput<F>;
  /** A checked copy. Untouched fields are not checked or transformed again; undefined clears a field. */
  with(changes: Partial<FieldsInput<F>>, options?: ParseOptions): this;
  /** `with`, for a struct that has async rules. */
  withAsync(changes: Partial<FieldsInput<F>>, options?: ParseOptions): Promise<this>;
  /** Wire names and wire forms, without secrets. */
  toJSON(): Record<string, unknown>;
  /** A deep, unfrozen copy under property names, secrets included. */
  toObject(): Plain<FieldsOutput<F>>;
  /** The same copy, with the keys in a naming convention. */
  toObject(options: { readonly rename?: Rename }): Record<string, unknown>;
  /** Whether the other is of the same class and has equal values, at every depth. */
  equals(other: unknown): boolean;
}

/** An instance of a struct: its fields, its methods and the keys that `rest` keeps. */
export type StructInstance<F, Extra = unknown> = FieldsOutput<F> & StructMethods<F> & Extra;
