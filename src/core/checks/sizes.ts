import type { Check } from '../model/definition';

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

function countsAtLeast(text: string, codePoints: number): boolean {
  let needed = codePoints;
  for (let index = 0; index < needed && needed <= text.length; index++) {
    if (text.charCodeAt(index) >= 0xd800 && (text.codePointAt(index) as number) > 0xffff) needed++;
  }
  return needed <= text.length;
}

// A code point is one or two units long, so most strings need no counting.
export function minLength(min: number): Check<string> {
  const surelyEnough = 2 * min - 1;
  return minSize(
    min,
    'characters',
    'minLength',
    (text) => text.length >= surelyEnough || countsAtLeast(text, min),
  );
}

export const maxLength = (max: number): Check<string> =>
  maxSize(
    max,
    'characters',
    'maxLength',
    (text) => text.length <= max || !countsAtLeast(text, max + 1),
  );

export const notBlank: Check<string> = {
  code: 'too_small',
  params: { min: 1 },
  variant: 'blank',
  test: (text) => text.trim() !== '',
  jsonSchema: { pattern: '\\S' },
  lowest: 1,
};

type Items = readonly unknown[] | ReadonlySet<unknown>;

const countItems = (list: Items): number => ('length' in list ? list.length : list.size);

export const minItems = (min: number): Check<Items> =>
  minSize(min, 'items', 'minItems', (list) => countItems(list) >= min);

export const maxItems = (max: number): Check<Items> =>
  maxSize(max, 'items', 'maxItems', (list) => countItems(list) <= max);

const countEntries = (entries: object): number =>
  entries instanceof Map ? entries.size : Object.keys(entries).length;

export const minEntries = (min: number): Check<object> =>
  minSize(min, 'items', 'minProperties', (entries) => countEntries(entries) >= min);

export const maxEntries = (max: number): Check<object> =>
  maxSize(max, 'items', 'maxProperties', (entries) => countEntries(entries) <= max);
