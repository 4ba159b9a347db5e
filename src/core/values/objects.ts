import { isUpload } from './upload';

export type Dictionary = Record<string, unknown>;

/** The hook that Node's `util.inspect` and `console.log` look for. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The built-in class of a value. Unlike `instanceof`, it holds across realms, as under Jest. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value);

export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray;

export const isDate = (value: unknown): value is Date =>
  value instanceof Date || tagOf(value) === '[object Date]';

export const isError = (value: unknown): value is Error =>
  value instanceof Error || ['[object Error]', '[object DOMException]'].includes(tagOf(value));

export const isSet = (value: unknown): value is ReadonlySet<unknown> =>
  tagOf(value) === '[object Set]';

export const isMap = (value: unknown): value is ReadonlyMap<unknown, unknown> =>
  tagOf(value) === '[object Map]';

/** An object whose own keys are its data: not an array, a Date, a Map or an uploaded file. */
export const isRecord = (value: unknown): value is Dictionary =>
  typeof value === 'object' && tagOf(value) === '[object Object]' && !isUpload(value);

/** A record that is no instance of a class. */
export function isPlainObject(value: unknown): value is Dictionary {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === 'function';

/** Unlike `instanceof`, a registered symbol also tells the values of another copy of the library. */
export const hasBrand = (value: unknown, brand: symbol): boolean =>
  (value as Record<symbol, unknown> | null | undefined)?.[brand] === true;

export const getOwn = (source: Dictionary, key: string): unknown =>
  Object.hasOwn(source, key) ? source[key] : undefined;

const SMALL_INDEX = /^\d{2,4}$/;
const FAR_INDEX = 2 ** 30;

/** Sets a key that a client chose, whatever it is. */
export function setOwn(target: Dictionary, key: string, value: unknown): void {
  if (key.charCodeAt(0) <= 57 && SMALL_INDEX.test(key) && !(FAR_INDEX in target)) {
    // For the key "1000", V8 allocates 1,000 slots, unless a far index has made the object sparse.
    target[FAR_INDEX] = undefined;
    Reflect.deleteProperty(target, FAR_INDEX);
  }
  if (key in Object.prototype) {
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  } else {
    target[key] = value;
  }
}

/** `Object.fromEntries`, for keys that a client chose. */
export function objectFrom(entries: Iterable<readonly [string, unknown]>): Dictionary {
  const object: Dictionary = {};
  for (const [key, value] of entries) setOwn(object, key, value);
  return object;
}

const THROWS: PropertyDescriptor = {
  value() {
    throw new TypeError('Cannot change a frozen collection');
  },
};

/** `Object.freeze` alone leaves the contents of a Set or a Map open to change. */
export function freezeCollection<Collection extends object>(collection: Collection): Collection {
  const adds = isMap(collection) ? 'set' : 'add';
  // defineProperties takes three times as long.
  for (const name of [adds, 'delete', 'clear']) Object.defineProperty(collection, name, THROWS);
  return Object.freeze(collection);
}

export const withoutUndefined = (object: Dictionary): Dictionary =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
