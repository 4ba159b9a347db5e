import type { Mode } from '../model/mode';
import { isFile, type List } from '../model/structure';
import { unwrap, Verbatim } from '../text/markers';
import { isArray, isRecord, type Dictionary } from '../values/objects';
import { partOf } from '../values/strings';

/** The items that text spells, with the client's indexes where it gave some. */
export interface TextList {
  readonly items: readonly unknown[];
  readonly indexes?: readonly number[];
}

const INDEX = /^(?:0|[1-9]\d*)$/;

/** `a[3]=x&a[7]=y` in the order of its indexes. Undefined if any key is not an index. */
export function byIndex(input: Dictionary): TextList | undefined {
  const keys = Object.keys(input);
  if (keys.length === 0 || !keys.every((key) => INDEX.test(key))) return undefined;
  // Comparing the digits keeps the order of indexes too large for a number.
  keys.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const indexes = keys.map(Number);
  return {
    items: keys.map((key) => input[key]),
    indexes: indexes.every(Number.isSafeInteger) ? indexes : undefined,
  };
}

function splitAtCommas(sent: unknown): readonly unknown[] {
  const text = unwrap(sent);
  if (typeof text !== 'string') return [sent];
  // An encoded comma separates only where there is no literal one.
  const items =
    sent instanceof Verbatim && sent.items?.[1] !== undefined ? sent.items : text.split(',');
  return items.map((item) => partOf(text, item.trim()));
}

/** Makes the function that finds the items of a list in text. It gives undefined for no list. */
export function listFinder(list: List, mode: Mode): (input: unknown) => TextList | undefined {
  const split = list.isCsv ? splitAtCommas : (sent: unknown) => [sent];

  function find(input: unknown): TextList | undefined {
    const items = mode.findItems?.(input, list, mode, split);
    if (items ?? input === null) return items && { items };
    return isRecord(input)
      ? byIndex(input)
      : { items: isArray(input) ? input.flatMap(split) : split(input) };
  }

  if (!isFile(list.items[0])) return find;
  // A browser sends a file input that was left empty as an empty field.
  return (sent) => {
    const found = find(sent);
    return found?.items.includes('') ? { items: found.items.filter((file) => file !== '') } : found;
  };
}
