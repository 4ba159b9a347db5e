import { definitionOf, type Definition } from '../definition';
import type { Fields, Schema } from '../infer';
import type { Rename } from '../text/rename';
import { isPlainObject } from '../values/objects';
import type { CrossRule } from './cross-rules';

/** The options of `Struct` and `t.object`. */
export interface ShapeOptions<Rest extends Schema = Schema> {
  /** Refuse unknown keys, here and in every nested shape that does not decide for itself. */
  readonly strict?: boolean;
  /** Keep unknown keys, and check their values against this type. */
  readonly rest?: Rest;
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

/** A copy, so that later changes to the caller's objects change nothing. */
export const specOf = (fields: Fields, options: ShapeOptions = {}): ShapeSpec => ({
  fields: isPlainObject(fields) ? Object.freeze({ ...fields }) : fields,
  options: { ...options },
  rules: [],
});

export const restOf = ({ options }: ShapeSpec): Definition | undefined =>
  options.rest && definitionOf(options.rest);
