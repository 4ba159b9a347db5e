import type { Failure, Verdict } from '../checks/rules';
import type { Fields, FieldsInput, FieldsOutput, Flat } from '../model/infer';
import type { Info } from '../model/info';
import type { JsonSchema } from '../model/kind';
import type { DecodeOptions, ParseOptions, ParseResult } from '../parse/parser';
import type { JsonSchemaOptions } from '../schema/document';
import type { StandardProps } from '../schema/standard';
import type { CountOptions, CrossRuleOptions } from '../shape/declare-rules';
import type { PartialFields, PatchFields } from '../types/patch-types';
import type { StructInstance } from '../types/struct-instance';

type Of<Instance> = abstract new (input: never) => Instance;

type CrossCheck<F, Key extends keyof F, Result> = (
  values: FieldsOutput<Pick<F, Key>>,
  info: Info,
) => Result;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- only its name is of use
interface Write<Advice> {}

/**
 * A struct has no such methods, and this only puts the way out into the compiler's error. A static
 * member of that name fits it, and as a mapped type it calls for no `override`.
 */
type Hints = {
  // eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- so that any value fits
  readonly [Method in 'optional' | 'nullable']?: Write<`t.struct(YourStruct).${Method}()`> | null;
};

/** What `Struct()` returns: a class to extend. */
export interface StructClass<F, Extra = unknown, Inherited = unknown> extends Hints {
  /** Validates, as `parse` does. */
  new (input: FieldsInput<F> & Extra, options?: ParseOptions): StructInstance<F, Extra & Inherited>;

  /** For the compiler alone. */
  readonly '~types': {
    readonly output: StructInstance<F, Extra & Inherited>;
    readonly input: FieldsInput<F>;
  };
  readonly '~standard': StandardProps<FieldsInput<F>, StructInstance<F, Extra & Inherited>>;
  /** The types that the struct was declared with. */
  readonly fields: Readonly<F>;

  /** An instance, or a thrown `ValidationError`. */
  parse<Instance>(this: Of<Instance>, input: unknown, options?: ParseOptions): Instance;
  /** An instance or the issues. It does not throw for bad input. */
  safeParse<Instance>(
    this: Of<Instance>,
    input: unknown,
    options?: ParseOptions,
  ): ParseResult<Instance>;
  /** `parse`, with async rules. */
  parseAsync<Instance>(
    this: Of<Instance>,
    input: unknown,
    options?: ParseOptions,
  ): Promise<Instance>;
  /** `safeParse`, with async rules. */
  safeParseAsync<Instance>(
    this: Of<Instance>,
    input: unknown,
    options?: ParseOptions,
  ): Promise<ParseResult<Instance>>;
  /** `parse`, from JSON text. Broken JSON is a `ValidationError` too. */
  fromJson<Instance>(this: Of<Instance>, text: string, options?: DecodeOptions): Instance;
  /** The JSON Schema of its input, or of what `toJSON` writes. */
  toJSONSchema(options?: JsonSchemaOptions): JsonSchema;

  /** A subclass with more fields. It keeps the methods, and `instanceof`. */
  extend<Instance, More extends Fields>(
    this: Of<Instance>,
    fields: More,
    options: { readonly inherit: true },
  ): StructClass<Flat<Omit<F, keyof More> & More>, Extra, Instance>;
  /** A new struct with more fields, or with some replaced. */
  extend<More extends Fields>(
    fields: More,
    options?: { readonly inherit?: false },
  ): StructClass<Flat<Omit<F, keyof More> & More>, Extra>;
  /** A new struct with only these fields. */
  pick<Key extends keyof F & string>(...keys: Key[]): StructClass<Flat<Pick<F, Key>>, Extra>;
  /** A new struct without these fields. */
  omit<Key extends keyof F & string>(...keys: Key[]): StructClass<Flat<Omit<F, Key>>, Extra>;
  /** A new struct for PATCH, in which the nested structs and objects are partial too. */
  partial(options: { readonly deep: true }): StructClass<PatchFields<F>, Extra>;
  /** A new struct for PATCH: every key is optional, and none has a default. A nested struct stays whole. */
  partial(options?: { readonly deep?: false }): StructClass<PartialFields<F>, Extra>;

  /** A new struct that needs one or more of these keys, or of all its keys, to be sent. */
  atLeastOne<Self>(
    this: Self,
    keys?: readonly (keyof F & string)[],
    options?: CountOptions<F>,
  ): Self;
  /** A new struct that needs one of these keys to be sent, and no more. */
  exactlyOne<Self>(
    this: Self,
    keys?: readonly (keyof F & string)[],
    options?: CountOptions<F>,
  ): Self;
  /** A new struct that takes no more than one of these keys. */
  atMostOne<Self>(
    this: Self,
    keys?: readonly (keyof F & string)[],
    options?: CountOptions<F>,
  ): Self;

  /** A new struct with a rule across fields, which runs when the fields that it names are valid. */
  check<Self, Key extends keyof F & string>(
    this: Self,
    keys: readonly Key[],
    check: CrossCheck<F, Key, Verdict | Failure>,
    options?: CrossRuleOptions<keyof F & string>,
  ): Self;
  /** `check`, awaited. It runs once everything else is valid. */
  checkAsync<Self, Key extends keyof F & string>(
    this: Self,
    keys: readonly Key[],
    check: CrossCheck<F, Key, Verdict | Failure | PromiseLike<Verdict | Failure>>,
    options?: CrossRuleOptions<keyof F & string>,
  ): Self;
}
