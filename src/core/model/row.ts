import type {
  Brand,
  Defaulted,
  Flat,
  Nullable,
  Optional,
  Primitive,
  Schema,
  Unchecked,
  Value,
} from './infer';

type Purpose = 'response' | 'request';

/** What `encode` takes for a type, a struct or a plain shape: its DTO, or any object with its values. */
export type Row<S, For extends Purpose = 'response'> = S extends Schema
  ? RowValue<S, For> | Absent<S>
  : FieldsRow<S, For>;

/** SQL spells absence as null. */
export type Absent<S> = S extends Optional
  ? null | undefined
  : S extends Defaulted
    ? undefined
    : never;

export type PartsOf<S> = '~holds' extends keyof S
  ? NonNullable<S['~holds']> extends Unchecked<infer Parts>
    ? Parts
    : undefined
  : undefined;

/** Take its fields by index. With `infer`, the compiler compares each field with a copy of itself. */
export type AnyStruct = (abstract new (input: never) => unknown) & { readonly fields: unknown };

type RowValue<S, For extends Purpose> = S extends AnyStruct
  ? FieldsRow<S['fields'], For>
  : HeldRow<PartsOf<S>, Value<S>, For> | (S extends Nullable ? null : never);

type HeldRow<Parts, Output, For extends Purpose> = Parts extends { fields: infer F }
  ? FieldsRow<F, For>
  : Parts extends { item: infer S }
    ? readonly Row<S, For>[]
    : Parts extends { one: infer S }
      ? RowValue<S, For>
      : Parts extends { positions: infer S }
        ? { readonly [K in keyof S]: Row<S[K], For> }
        : Parts extends { member: infer S }
          ? ReadonlySet<Row<S, For>> | readonly Row<S, For>[]
          : Parts extends { entry: infer S }
            ? EntriesRow<NonNullable<Output>, Row<S, For>>
            : Parts extends { lazy: unknown }
              ? Loose<Output>
              : Parts extends { piped: infer S }
                ? Row<S, For>
                : Parts extends { input: infer In }
                  ? In | Output
                  : Output;

export type EntriesRow<Output, Item> =
  Output extends ReadonlyMap<infer Key, unknown>
    ? ReadonlyMap<Key, Item>
    : { readonly [K in keyof Output]: Item };

/** A list, a record or a union with a secret in it is a secret as a whole. */
export type IsSecret<S> = S extends unknown
  ? '~secret' extends keyof S
    ? true
    : PartsOf<S> extends
          | { item: infer Inner }
          | { one: infer Inner }
          | { member: infer Inner }
          | { entry: infer Inner }
          | { piped: infer Inner }
      ? IsSecret<Inner>
      : never
  : never;

export type LaxKeys<F, For> = {
  [K in keyof F]: F[K] extends Optional | Defaulted
    ? K
    : [For, true] extends ['response', IsSecret<F[K]>]
      ? K
      : never;
}[keyof F];

export type FieldsRow<F, For extends Purpose, Lax extends keyof F = LaxKeys<F, For>> = Flat<
  { readonly [K in Exclude<keyof F, Lax>]: Row<F[K], For> } & {
    readonly [K in Lax]?:
      | Row<F[K], For>
      | undefined
      | ([For, true] extends ['response', IsSecret<F[K]>] ? null : never);
  }
>;

/** Behind `t.lazy`, only the output is known, and not which of its fields are secret or have a default. */
export type Loose<T> = T extends Primitive
  ? Unbranded<T>
  : T extends { readonly '~data'?: infer Fields; toObject(): unknown }
    ? Loose<Fields>
    : T extends
          | Date
          | Uint8Array
          | ReadonlySet<unknown>
          | ReadonlyMap<unknown, unknown>
          | ((...args: never) => unknown)
      ? T
      : T extends object
        ? { readonly [K in keyof T]: Loose<T[K]> | (undefined extends T[K] ? null : never) }
        : T;

type Unbranded<T> =
  T extends Brand<infer Name> ? (T extends infer Base & Brand<Name> ? Base : T) : T;
