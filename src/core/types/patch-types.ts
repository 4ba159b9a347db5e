import type {
  FieldsInput,
  FieldsOutput,
  Holds,
  InputValue,
  Nullable,
  Optional,
  Plain,
  Primitive,
  Secret,
  Value,
} from '../model/infer';
import type { AnyStruct, EntriesRow, PartsOf } from '../model/row';
import type { StructInstance, StructMethods } from './struct-instance';
import type { Type } from './type';

/** The fields of `partial()`. */
export type PartialFields<F> = {
  [K in keyof F]: Type<Value<F[K]>, InputValue<F[K]>> & Optional & Holds<{ one: F[K]; same: F[K] }>;
};

/** The fields of `partial({ deep: true })`. */
export type PatchFields<F> = {
  [K in keyof F]: Type<PatchOf<F[K], 'output'>, PatchOf<F[K], 'input'>> &
    Optional &
    ('~secret' extends keyof F[K] ? Secret : unknown);
};

type Side = 'input' | 'output';

type Whole<S, On extends Side> = On extends 'output' ? Value<S> : InputValue<S>;

type PatchOf<S, On extends Side> = S extends AnyStruct
  ? On extends 'output'
    ? StructInstance<PatchFields<S['fields']>>
    : FieldsInput<PatchFields<S['fields']>>
  : PatchOfParts<PartsOf<S>, Whole<S, On>, On> | (S extends Nullable ? null : never);

type PatchOfParts<Parts, All, On extends Side> = Parts extends { fields: infer F }
  ? On extends 'output'
    ? FieldsOutput<PatchFields<F>>
    : FieldsInput<PatchFields<F>>
  : Parts extends { same: infer S }
    ? PatchOf<S, On>
    : Parts extends { entry: infer S }
      ? EntriesRow<NonNullable<All>, PatchOf<S, On>>
      : Parts extends { lazy: unknown }
        ? LazyPatch<All>
        : Parts extends { branded: infer S }
          ? PartsOf<S> extends PatchedParts
            ? PatchOf<S, On>
            : All
          : All;

/** A part of a value does not have the brand of the whole. */
type PatchedParts =
  { fields: unknown } | { same: unknown } | { entry: unknown } | { lazy: unknown };

/** Behind `t.lazy`, only the output is known. */
export type LazyPatch<T> = T extends Primitive
  ? T
  : T extends { readonly '~data'?: infer Data; toObject(): unknown }
    ? LazyFields<Data> & LazyMethods<Data>
    : T extends Date | readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>
      ? T
      : T extends object
        ? LazyFields<T>
        : T;

/** The fields of a `LazyPatch`. */
export type LazyFields<T> = { readonly [K in keyof T]?: LazyPatch<T[K]> };

/** The methods of a `LazyPatch` that is a struct. */
export interface LazyMethods<Data> extends Pick<StructMethods<unknown>, 'toJSON' | 'equals'> {
  /** For the compiler alone. */
  readonly '~data'?: LazyFields<Data>;
  toObject(): Plain<LazyFields<Data>>;
}
