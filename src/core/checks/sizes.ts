import type { Check } from '../definition';

const sizeMistake = (size: number): string | undefined =>
  Number.isSafeInteger(size) && size >= 0
    ? undefined
    : 'has a size that is not a whole number of 0 or more';

/** At least `min` of something, by a JSON Schema keyword such as `minItems`. */
export const minSize = <Value>(
  min: number,
  variant: string,
  keyword: string,
  test: (value: Value) => boolean,
): Check<Value> => ({
  code: 'too_small',
  params: { min },
  variant,
  test,
  jsonSchema: { [keyword]: min },
  lowest: min,
  mistake: sizeMistake(min),
});

export const maxSize = <Value>(
  max: number,
  variant: string,
  keyword: string | undefined,
  test: (value: Value) => boolean,
): Check<Value> => ({
  code: 'too_big',
  params: { max },
  variant,
  test,
  jsonSchema: keyword ? { [keyword]: max } : undefined,
  highest: max,
  mistake: sizeMistake(max),
});

const ASTRAL = /[\ud800-\udbff][\udc00-\udfff]/g;

const hasSurrogate = (text: string): boolean => /[\ud800-\udbff]/.test(text);

const countCodePoints = (text: string): number =>
  hasSurrogate(text) ? text.replace(ASTRAL, '.').length : text.length;

// A code point is one or two units long, so most strings need no counting.
export const minLength = (min: number): Check<string> =>
  minSize(
    min,
    'characters',
    'minLength',
    (text) => text.length >= 2 * min - 1 || countCodePoints(text) >= min,
  );

export const maxLength = (max: number): Check<string> =>
  maxSize(
    max,
    'characters',
    'maxLength',
    (text) => text.length <= max || (text.length <= 2 * max && countCodePoints(text) <= max),
  );

export const notBlank: Check<string> = {
  code: 'too_small',
  params: { min: 1 },
  variant: 'blank',
  test: (text) => text.trim() !== '',
  jsonSchema: { pattern: '\\S' },
  lowest: 1,
};

export type List = readonly unknown[] | ReadonlySet<unknown>;

const countItems = (list: List): number => ('length' in list ? list.length : list.size);

export const minItems = (min: number): Check<List> =>
  minSize(min, 'items', 'minItems', (list) => countItems(list) >= min);

export const maxItems = (max: number): Check<List> =>
  maxSize(max, 'items', 'maxItems', (list) => countItems(list) <= max);

const countEntries = (entries: object): number =>
  entries instanceof Map ? entries.size : Object.keys(entries).length;

export const minEntries = (min: number): Check<object> =>
  minSize(min, 'items', 'minProperties', (entries) => countEntries(entries) >= min);

export const maxEntries = (max: number): Check<object> =>
  maxSize(max, 'items', 'maxProperties', (entries) => countEntries(entries) <= max);
