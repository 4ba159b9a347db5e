// What the signatures of `Type` are made of.
import type {
  FieldsInput,
  FieldsOutput,
  Holds,
  Nullable,
  Optional,
  Schema,
  Secret,
} from '../model/infer';
import type { PartsOf } from '../model/row';
import type { CountOptions } from '../shape/declare-rules';
import type { Type } from './type';

export type OrNull<Value, Self> = Value | (Self extends Nullable ? null : never);

export type Fallback<Output, Self> =
  OrNull<Output, Self> | (Self extends Optional ? undefined : never);

export type FieldsOf<S> = PartsOf<S> extends { fields: infer F } ? F : never;

export type ObjectType<S> = [FieldsOf<S>] extends [never] ? never : S;

/** The compiler can decide this one for generic fields too. */
export type OnlyObject<S> = PartsOf<S> extends { fields: unknown } ? S : never;

export type CountArguments<S> = [
  keys?: readonly (keyof FieldsOf<S> & string)[],
  options?: CountOptions<FieldsOf<S>>,
];

/** A `t.object` that is derived from `S`: it has the fields `F`, and no default. */
export type Reshaped<S, F> = Type<
  FieldsOutput<F> & RestOf<S, 'output'>,
  FieldsInput<F> & RestOf<S, 'input'>
> &
  Holds<{ fields: F }> &
  (S extends Optional ? Optional : unknown) &
  (S extends Nullable ? Nullable : unknown) &
  ('~secret' extends keyof S ? Secret : unknown);

type RestOf<S, Side extends 'input' | 'output'> = S extends Schema
  ? string extends keyof S['~types'][Side]
    ? Readonly<Record<string, S['~types'][Side][string & keyof S['~types'][Side]]>>
    : unknown
  : never;

export type BrandParts<S> = { one: S; branded: S };

/**
 * It always is `Given`, and `Also` only gives the compiler a second place to infer to. For `transform`,
 * `Passed` becomes the result without `Failure`, and `Next` the result as it was written, if that has
 * no `Failure`. So a union keeps its name, which a user's declarations may need.
 */
export type InferBoth<Next, Passed, Given, Also> = Next[] extends Passed[] ? Given : Also;
