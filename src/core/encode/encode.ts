import type { Data, Fields, Schema } from '../model/infer';
import type { Style } from '../model/kind';
import type { Row } from '../model/row';
import { definitionOfAny } from '../shape/kind';
import { COPY, REQUEST, WIRE, writeUntyped } from '../write/write';
import { Encoder } from './encoder';

const decoder = new TextDecoder();

const toText = (bytes: Uint8Array): string => decoder.decode(bytes);

function encodersFor(style: Style): (schema: object) => Encoder {
  const known = new WeakMap<object, Encoder>();
  return (schema) => {
    let encoder = known.get(schema);
    if (!encoder) known.set(schema, (encoder = new Encoder(definitionOfAny(schema), style)));
    return encoder;
  };
}

const [responseEncoderOf, requestEncoderOf] = [encodersFor(WIRE), encodersFor(REQUEST)];

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- with V, a literal may have more keys */

/**
 * The JSON of a DTO or a row: only the declared fields, in their wire forms, and never a secret.
 * A value of the wrong type, or a missing one, throws a `ValidationError`.
 */
export const encode = <S extends Schema | Fields, V extends Row<S>>(schema: S, value: V): string =>
  responseEncoderOf(schema).encode(value, toText) ?? 'null';

/** The JSON that a client has to send: under the input names, and with the secrets. */
export const encodeRequest = <S extends Schema | Fields, V extends Row<S, 'request'>>(
  schema: S,
  value: V,
): string => requestEncoderOf(schema).encode(value, toText) ?? '';

/** A deep, mutable, plain copy of any DTO, under property names and with the secrets. */
export const toObject = <Dto>(dto: Dto): Data<Dto> => writeUntyped(dto, COPY) as Data<Dto>;
