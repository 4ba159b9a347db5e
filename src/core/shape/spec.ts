import { definitionOf, type Definition } from '../model/definition';
import type { Fields } from '../model/infer';
import type { ShapeOptions, ShapeSpec } from '../model/shape';
import { isPlainObject } from '../values/objects';

/** A copy, so that later changes to the caller's objects change nothing. */
export const specOf = (fields: Fields, options: ShapeOptions = {}): ShapeSpec => ({
  fields: isPlainObject(fields) ? Object.freeze({ ...fields }) : fields,
  options: { ...options },
  rules: [],
});

export const restOf = ({ options }: ShapeSpec): Definition | undefined =>
  options.rest && definitionOf(options.rest);
