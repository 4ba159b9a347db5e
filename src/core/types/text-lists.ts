import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { isFile, shapesOf } from '../model/structure';
import { Verbatim } from '../text/markers';
import { isArray, isRecord, type Dictionary } from '../values/objects';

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

/** Makes the function that finds the items of a list in text. It gives undefined for no list. */
export function listFinder(
  mode: Mode,
  isCsv: boolean,
  item: Definition | undefined,
): (input: unknown) => TextList | undefined {
  const split = splitterFor(mode, isCsv);
  function splitOne(sent: unknown): readonly unknown[] {
    if (isCsv && sent instanceof Verbatim && sent.items) {
      return sent.items.map((item) => item.trim());
    }
    return split && typeof sent === 'string' ? split(sent) : [sent];
  }

  const find = (sent: unknown): TextList | undefined => {
    const input = mode.source === 'xml' ? unwrapXml(sent, item, mode) : sent;
    if (isArray(input)) {
      return { items: split && mode.source !== 'xml' ? input.flatMap(splitOne) : input };
    }
    if (input === null) return undefined;
    return isRecord(input) && mode.source !== 'xml' ? byIndex(input) : { items: splitOne(input) };
  };
  if (!isFile(item)) return find;
  // A browser sends a file input that was left empty as an empty field.
  return (sent) => {
    const list = find(sent);
    return list?.items.includes('') ? { items: list.items.filter((file) => file !== '') } : list;
  };
}

function splitterFor({ source }: Mode, isCsv: boolean): ((text: string) => string[]) | undefined {
  if (source === 'header') return splitHeader;
  if (isCsv) return (text) => text.split(',').map((item) => item.trim());
  return source === 'path' ? (text) => text.split('/') : undefined;
}

/** RFC 9110: a comma inside quotes is text, and empty items do not count. */
function splitHeader(text: string): string[] {
  const items = text.match(/(?:[^,"]|"(?:[^"\\]|\\.?)*"?)+/gs) ?? [];
  return items.map((item) => item.trim()).filter(Boolean);
}

/** `<tags><tag>a</tag></tags>` wraps a list, unless `tag` could be a field of an item. */
function unwrapXml(input: unknown, item: Definition | undefined, mode: Mode): unknown {
  if (input === '') return [];
  if (!isRecord(input)) return input;
  const [key, ...others] = Object.keys(input);
  if (key === undefined || others.length > 0) return input;
  return item && mayHaveKey(item, key, mode) ? input : input[key];
}

function mayHaveKey(item: Definition, key: string, mode: Mode): boolean {
  const layouts = shapesOf(item).map((shape) => shape.layout(mode));
  if (layouts.length === 0) {
    return item.kind.takes(mode.with({ source: 'json' })).includes('object');
  }
  return layouts.some((layout) => layout.rest ?? layout.indexOf(key) !== undefined);
}
