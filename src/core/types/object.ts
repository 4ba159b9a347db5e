import { bare, definitionOf } from '../model/definition';
import type {
  Fields,
  FieldsInput,
  FieldsOutput,
  Holds,
  InputValue,
  Schema,
  Value,
} from '../model/infer';
import type { ShapeOptions } from '../model/shape';
import { specOf } from '../shape/spec';
import { shapeKind } from './shape';
import { Type } from './type';

type WithRest<Known, Rest, Item> = [Rest] extends [never]
  ? Known
  : Known & Readonly<Record<string, Item>>;

/** A nested shape without a class of its own. */
export const object = <F extends Fields, Rest extends Schema = never>(
  fields: F,
  options?: ShapeOptions<Rest>,
): Type<WithRest<FieldsOutput<F>, Rest, Value<Rest>>, WithRest<FieldsInput<F>, Rest, unknown>> &
  Holds<{ fields: F }> => new Type(bare(shapeKind(specOf(fields, options))));

/** A struct class with the methods of a type: `t.struct(Address).optional()`. */
export const struct = <S extends Schema & (abstract new (input: never) => unknown)>(
  structClass: S,
): Type<Value<S>, InputValue<S>> & Holds<{ one: S; same: S }> =>
  new Type(definitionOf(structClass));
