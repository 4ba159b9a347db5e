/** The mark of `optional()`. */
export interface Optional {
  readonly '~optional': true;
}

/** The mark of `nullable()`. */
export interface Nullable {
  readonly '~nullable': true;
}

/** The mark of `default()`. */
export interface Defaulted {
  readonly '~defaulted': true;
}

// These are optional, so that a type with one is still the type without it.

/** The mark of `secret()`. */
export interface Secret {
  readonly '~secret'?: true;
}

/** The mark of `isoDate()` and `isoDateTime()`. */
export interface IsoText {
  readonly '~iso'?: true;
}

/** The mark of a type that is made of others, which it names for `Row`. */
export interface Holds<Parts> {
  readonly '~holds'?: Unchecked<Parts>;
}

/** `infer` can read `T`, but it plays no part in assignment: two lists of the same values are alike. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- that is its purpose
export interface Unchecked<T> {
  readonly '~unchecked': true;
}

/**
 * Takes a `T` while `Subject` is a type parameter, and is `never` once that is known. Nothing is
 * assignable to a pending conditional type, but a pending index is judged by its constraint.
 */
export type WhileGeneric<Subject, T> = { pending: T }[Pending<Subject>];

/** An alias's arguments are always worked out. Where `T` costs much, write `{ pending: T }[Pending<…>]`. */
export type Pending<Subject> = [Subject, 0] extends [never, 1] ? 'pending' : never;

/** What `brand()` adds to a value. A value may have several. */
export interface Brand<Name extends string> {
  /** For the compiler alone. */
  readonly '~brand': Readonly<Record<Name, true>>;
}

/** The output of `brand()`, which leaves null and undefined alone. */
export type Branded<T, Name extends string> = (T & Brand<Name>) | (T & (null | undefined));

/** What `required()` returns. Inference to an intersection takes out the members that match. */
export type WithoutOptional<S> = S extends infer Rest & Optional ? Rest : S;

/** It has to be asked for first, since a branded one is an `object` too. */
export type Primitive = string | number | bigint | boolean | symbol;

/** The marks that a type has collected. */
export type MarksOf<S> = (S extends Optional ? Optional : unknown) &
  (S extends Nullable ? Nullable : unknown) &
  (S extends Defaulted ? Defaulted : unknown) &
  ('~secret' extends keyof S ? Secret : unknown);

/** A type or a struct class: whatever can describe a field. */
export interface Schema<Output = unknown, In = unknown> {
  /** For the compiler alone. */
  readonly '~types': { readonly output: Output; readonly input: In };
}

/** The fields of a struct or an object. */
export type Fields = Readonly<Record<string, Schema>>;

/** What a type or struct gives for a value that is there. */
export type Value<S> = S extends abstract new (input: never) => infer Instance
  ? Instance
  : S extends Schema
    ? S['~types']['output'] | (S extends Nullable ? null : never)
    : never;

/** What a type or struct takes for a value that is there. */
export type InputValue<S> = S extends Schema
  ? S['~types']['input'] | (S extends Nullable ? null : never)
  : never;

/** The output of a type or struct: `Infer<typeof Order>`. */
export type Infer<S> =
  Value<S> | (S extends Defaulted ? never : S extends Optional ? undefined : never);

/** The input of a type or struct, under property names: `Input<typeof Order>`. */
export type Input<S> = InputValue<S> | (S extends Optional | Defaulted ? undefined : never);

/** Makes a hover show the fields, not the helpers that built them. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

type AbsentKeys<F> = {
  [K in keyof F]: F[K] extends Defaulted ? never : F[K] extends Optional ? K : never;
}[keyof F];

export type OmissibleKeys<F> = {
  [K in keyof F]: F[K] extends Optional | Defaulted ? K : never;
}[keyof F];

// As a parameter, a set of keys is worked out once. That saves the compiler a quarter of its work.

export type FieldsOutput<F, Absent extends keyof F = AbsentKeys<F>> = Flat<
  { readonly [K in Exclude<keyof F, Absent>]: Value<F[K]> } & {
    readonly [K in Absent]?: Value<F[K]>;
  }
>;

export type FieldsInput<F, Omissible extends keyof F = OmissibleKeys<F>> = Flat<
  { readonly [K in Exclude<keyof F, Omissible>]: InputValue<F[K]> } & {
    readonly [K in Omissible]?: InputValue<F[K]> | undefined;
  }
>;

/** A deep, mutable copy with no struct instances in it. */
export type Plain<T> = T extends Primitive
  ? T
  : T extends { readonly '~data'?: infer Data; toObject(): unknown }
    ? Plain<Data>
    : T extends Date | Uint8Array | ((...args: never) => unknown)
      ? T
      : T extends ReadonlySet<infer Item>
        ? Set<Plain<Item>>
        : T extends ReadonlyMap<infer Key, infer Item>
          ? Map<Key, Plain<Item>>
          : T extends Brand<infer Name> & readonly unknown[]
            ? Plain<T[number]>[] & Brand<Name>
            : T extends object
              ? { -readonly [K in keyof T]: Plain<T[K]> }
              : T;

/** What `toObject` gives for a DTO: `Data<User>`. */
export type Data<Dto> = Plain<Dto>;
