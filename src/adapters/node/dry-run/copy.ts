import { isArray, isPlainObject, setOwn, type Dictionary } from '../../../core/values/objects';

/**
 * A copy of plain data down to `depth`, for code of the user's that may change or freeze it.
 * A row may refer to itself, and then needs `copies`.
 */
export function copyOf(value: unknown, depth: number, copies?: Map<unknown, unknown>): unknown {
  if (depth === 0 || !(isArray(value) || isPlainObject(value)) || Object.isFrozen(value)) {
    return value;
  }
  const known = copies?.get(value);
  if (known) return known;
  if (isArray(value)) {
    const items: unknown[] = [];
    copies?.set(value, items);
    for (const item of value) items.push(copyOf(item, depth - 1, copies));
    return items;
  }
  // An object without a prototype shows that multer has made it.
  const copy = (Object.getPrototypeOf(value) ? {} : Object.create(null)) as Dictionary;
  copies?.set(value, copy);
  for (const key of Object.keys(value)) setOwn(copy, key, copyOf(value[key], depth - 1, copies));
  return copy;
}
