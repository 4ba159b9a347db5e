import { createFingerprinter } from '../checks/fingerprint';
import type { Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import type { Shape } from '../model/shape';
import { isArray, isDate, type Dictionary } from '../values/objects';

export type Equality = (a: unknown, b: unknown) => boolean;

/** What it means for any two values to be equal. */
export const isEqual: Equality = (a, b) => {
  if (typeof a !== 'object' || typeof b !== 'object') return a === b || Object.is(a, b);
  if (isDate(a) && isDate(b)) return Object.is(a.getTime(), b.getTime());
  const fingerprint = createFingerprinter();
  return fingerprint(a) === fingerprint(b);
};

/** `isEqual` for two DTOs. It does not look into a value that both have, which may be large. */
export const hasEqualFields: Equality = (a, b) =>
  (a as object).constructor === (b as object).constructor &&
  Object.keys({ ...(a as object), ...(b as object) }).every(
    (key) =>
      (a as Dictionary)[key] === (b as Dictionary)[key] ||
      isEqual((a as Dictionary)[key], (b as Dictionary)[key]),
  );

function equalityOf({ kind: { structure } }: Definition): Equality {
  if (structure.form === 'shape') return shapeEquality(structure);
  if (structure.form !== 'array') return isEqual;
  const equals = equalityOf(structure.items[0] as Definition);
  return (a, b) =>
    isArray(a) && isArray(b)
      ? a.length === b.length &&
        // Unlike every, findIndex also visits a hole.
        a.findIndex((item, index) => item !== b[index] && !equals(item, b[index])) < 0
      : isEqual(a, b);
}

/** Compares two values of a shape field by field. */
export function shapeEquality(shape: Shape): Equality {
  const owner = shape.struct?.owner ?? Object;
  const { fields } = shape.layout(JSON_MODE);
  const byKey = new Map(fields.map(({ key, definition }) => [key, equalityOf(definition)]));
  const isOwn = (value: unknown): value is Dictionary =>
    (value as object | null | undefined)?.constructor === owner;
  return (a, b) => {
    if (!isOwn(a) || !isOwn(b)) return isEqual(a, b);
    const [keys, others] = [Object.keys(a), Object.keys(b)];
    return (
      keys.length === others.length &&
      keys.every(
        (key, index) =>
          (key === others[index] || Object.hasOwn(b, key)) &&
          (a[key] === b[key] || (byKey.get(key) ?? isEqual)(a[key], b[key])),
      )
    );
  };
}
