import { NOT_AN_OBJECT } from '../issues/common';
import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { FAIL, type Reader } from '../model/run';
import type { Shape } from '../model/shape';
import { keepersOfRest } from '../shape/field-loop';
import { hasSecrets, hideSecrets } from '../shape/secrets';
import { copyFields } from '../struct/binding';
import { getOwn, isRecord, setOwn, type Dictionary } from '../values/objects';
import { isSecret } from '../write/write';
import { fitterOf, type Purpose } from './fit';

export const hasOwnToJSON = ({ struct }: Shape): boolean =>
  struct !== undefined && (struct.owner.prototype as Dictionary).toJSON !== struct.defaultToJSON;

/** Counts the structs that were given as something other than a frozen DTO of their very class. */
let strangerCount = 0;

/** Takes a shape's fields from any object: a DTO, a row, an entity with getters. */
export function shapeFitter(shape: Shape, outerMode: Mode, outer: Purpose): Reader {
  const { struct, spec } = shape;
  const { fields, rest, mode } = shape.layout(outerMode);
  const purpose = outer === 'response' && hasOwnToJSON(shape) ? 'user' : outer;
  const isWanted = (type: Definition): boolean => purpose !== 'response' || !isSecret(type);
  const fitters = fields
    .filter(({ definition }) => isWanted(definition))
    .map(({ key, definition }) => [key, fitterOf(definition, mode, purpose)] as const);
  const fitRest = rest && isWanted(rest) && fitterOf(rest, mode, purpose);

  return (row, run, depth) => {
    if (!isRecord(row)) return run.fail(NOT_AN_OBJECT);
    const isOwn = struct ? row.constructor === struct.owner : keepersOfRest.get(row) === spec;
    const strangersBefore = strangerCount;
    if (struct && !(isOwn && Object.isFrozen(row))) strangerCount++;
    const kept =
      fitRest && isOwn ? Object.keys(row).filter((key) => !Object.hasOwn(spec.fields, key)) : [];
    const data: Dictionary = {};
    let isValid = true;
    for (const [key, fit] of [
      ...fitters,
      ...kept.map((key) => [key, fitRest as Reader] as const),
    ]) {
      const value = run.readAt(
        row,
        key,
        fit,
        key in Object.prototype ? getOwn(row, key) : row[key],
        depth + 1,
      );
      if (run.truncated) return FAIL;
      if (value === FAIL) isValid = false;
      else if (value !== undefined) setOwn(data, key, value);
    }
    if (!isValid) return FAIL;
    if (!struct) {
      if (purpose === 'user' && hasSecrets(shape.layout(outerMode))) {
        hideSecrets(data, shape.layout(outerMode));
      }
      return data;
    }
    // A constructor may count on a secret, so it runs only where the user's code will see the instance.
    if (purpose !== 'user') {
      return copyFields(data, Object.create(struct.owner.prototype as object) as object);
    }
    // With nothing to cut, the DTO itself keeps its private state.
    return strangerCount === strangersBefore ? row : Object.freeze(struct.construct(data, run));
  };
}
