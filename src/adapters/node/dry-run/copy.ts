import { isArray, isPlainObject, setOwn, type Dictionary } from '../../../core/values/objects';

/**
 * A copy of plain data down to `depth`, for code of the user's that may change or freeze it.
 * A row may refer to itself, and then needs `copies`.
 */
export function copyOf(value: unknown, depth: number, copies?: Map<unknown, unknown>): unknown {
  if (depth === 0 || !(isArray(value) || isPlainObject(value))) return value;
  const known = copies?.get(value);
  if (known) return known;
  // An object without a prototype shows that multer has made it.
  const copy = (
    isArray(value) ? [] : Object.getPrototypeOf(value) ? {} : Object.create(null)
  ) as Dictionary;
  copies?.set(value, copy);
  // A DTO is frozen at each level, and is known by its identity.
  let isSafe = Object.isFrozen(value);
  for (const key of isArray(value) ? value.keys() : Object.keys(value)) {
    const item = (value as Dictionary)[key];
    const itemCopy = copyOf(item, depth - 1, copies);
    isSafe &&= itemCopy === item;
    if (typeof key === 'number') copy[key] = itemCopy;
    else setOwn(copy, key, itemCopy);
  }
  if (!isSafe) return copy;
  copies?.set(value, value);
  return value;
}
