import {
  freezeCollection,
  isArray,
  isDate,
  isMap,
  isPlainObject,
  isSet,
  objectFrom,
} from './objects';

/** A deep copy of plain data. An instance of any other class is handed to `copyOther`. */
export function copyData(
  value: unknown,
  freeze: boolean,
  copyOther: (instance: object) => unknown = (instance) => instance,
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return new Date(value.getTime());
  const copy = (item: unknown): unknown => copyData(item, freeze, copyOther);
  if (isSet(value) || isMap(value)) {
    const collection = isSet(value)
      ? new Set(Array.from(value, copy))
      : new Map(Array.from(value, ([key, item]) => [copy(key), copy(item)]));
    return freeze ? freezeCollection(collection) : collection;
  }
  if (!isArray(value) && !isPlainObject(value)) return copyOther(value);
  const result = isArray(value)
    ? value.map(copy)
    : objectFrom(Object.entries(value).map(([key, item]) => [key, copy(item)]));
  return freeze ? Object.freeze(result) : result;
}
