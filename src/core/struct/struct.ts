import type { Fields, Schema } from '../model/infer';
import type { ShapeOptions } from '../model/shape';
import { specOf } from '../shape/spec';
import { defineStruct } from './base';
import type { StructClass } from './types';

/**
 * Declares a struct, as a class to extend.
 *
 * @example
 * class Login extends Struct({ email: t.string().email(), password: t.string().secret() }) {}
 */
export function Struct<F extends Fields, Rest extends Schema = never>(
  fields: F,
  options?: ShapeOptions<Rest>,
): StructClass<F, [Rest] extends [never] ? unknown : Readonly<Record<string, unknown>>> {
  // The kept keys are unknown, since a narrower index signature would rule out a subclass's methods.
  return defineStruct(specOf(fields, options)) as never;
}
