import type {
  Flat,
  IsoText,
  Nullable,
  OmissibleKeys,
  Pending,
  Schema,
  Value,
} from '../model/infer';
import type {
  Absent,
  AnyStruct,
  EntriesRow,
  FieldsRow,
  IsSecret,
  LaxKeys,
  Loose,
  PartsOf,
  Row,
} from '../model/row';
import type { BigintType } from './bigint';
import type { DateType } from './date';
import type { DecimalType } from './decimal';
import type { StringType } from './string';

/** What `encode` takes, and an endpoint may return: a `Row`, with the values that database drivers give. */
export type Encodable<S> = Wide<S> | GenericRow<S>;

type GenericRow<S> = { pending: Row<S> }[Pending<S>];

/** An ObjectId or a UUID of bson. */
export interface BsonId {
  readonly _bsontype: string;
  toHexString(): string;
}

/** A decimal of decimal.js, big.js, bignumber.js or bson. */
export type DecimalObject = { toFixed(): string } | { readonly _bsontype: 'Decimal128' };

/** An iterable that is not text, bytes or its own iterator. */
export interface Collection<Item> extends Iterable<Item> {
  readonly charAt?: never;
  readonly byteLength?: never;
  readonly next?: never;
}

type List<Item> = readonly Item[] | Collection<Item>;

type Wide<S> = S extends Schema ? Present<S> | Absent<S> : ShapeValue<S>;

type Present<S> = S extends AnyStruct
  ? ShapeValue<S['fields']>
  : Held<PartsOf<S>, S> | (S extends Nullable ? null : never);

type Held<Parts, S> = Parts extends { fields: infer F }
  ? ShapeValue<F>
  : Parts extends { item: infer Item }
    ? List<Encodable<Item>>
    : Parts extends { one: infer One }
      ? Present<One>
      : Parts extends { positions: infer Items }
        ? { readonly [K in keyof Items]: Encodable<Items[K]> }
        : Parts extends { member: infer Item }
          ? ReadonlySet<Encodable<Item>> | readonly Encodable<Item>[]
          : Parts extends { entry: infer Item }
            ? EntriesRow<NonNullable<Value<S>>, Encodable<Item>>
            : Parts extends { lazy: unknown }
              ? Loose<Value<S>>
              : Parts extends { piped: infer Piped }
                ? Encodable<Piped>
                : Parts extends { input: infer In }
                  ? In | Value<S>
                  : Value<S> | FromDriver<S>;

/** An int, a number and a boolean stay narrow, so that `id: '1'` is an error. */
type FromDriver<S> = S extends StringType
  ? keyof IsoText extends keyof S
    ? Date
    : BsonId
  : S extends DecimalType
    ? number | bigint | DecimalObject
    : S extends BigintType
      ? number | string | { readonly _bsontype: 'Long' }
      : S extends DateType | DateType<Date | number>
        ? string
        : never;

/** Which keys of a generic shape may be left out is not known yet, so plainer forms stand in. */
type ShapeValue<F> =
  | EncodableFields<F>
  | {
      pending:
        FieldsRow<F, 'response'> | EncodableFields<F, OmissibleKeys<F>> | EncodableFields<F, never>;
    }[Pending<LaxKeys<F, 'response'>>];

/** The fields of an `Encodable`. */
export type EncodableFields<F, Lax extends keyof F = LaxKeys<F, 'response'>> = Flat<
  { [K in Exclude<keyof F, Lax>]: Wide<F[K]> | GenericRow<F[K]> } & {
    -readonly [K in Lax]?:
      Wide<F[K]> | GenericRow<F[K]> | undefined | (true extends IsSecret<F[K]> ? null : never);
  }
>;
