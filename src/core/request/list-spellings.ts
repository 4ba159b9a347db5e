import type { Definition } from '../model/definition';
import { Mode, type ItemsFinder, type Source } from '../model/mode';
import { shapesOf } from '../model/structure';
import { Verbatim } from '../text/markers';
import { isArray, isRecord } from '../values/objects';

/** The sources that spell a list in a way of their own. Kept apart, so that a form's bundle has none of it. */
const FINDERS: Partial<Record<Source, ItemsFinder>> = {
  header: (input) =>
    typeof input === 'string' || isArray(input)
      ? [input].flat().flatMap((line) => (typeof line === 'string' ? splitHeader(line) : [line]))
      : undefined,
  path(input, { isCsv }) {
    if (isCsv) return undefined;
    return input instanceof Verbatim
      ? input.items
      : typeof input === 'string'
        ? input.split('/')
        : undefined;
  },
  xml(sent, { items }, mode, split) {
    const input = unwrapXml(sent, items[0], mode);
    return input === null ? undefined : isArray(input) ? input : split(input);
  },
};

const modes: Partial<Record<Source, [loose: Mode, strict: Mode]>> = {};

/** The mode at the top of a part of a request, or of an XML document. */
export function rootMode(source: Source, strict: boolean): Mode {
  const modeFor = (isStrict: boolean): Mode =>
    Mode.of(source, isStrict).with({ findItems: FINDERS[source] });
  return (modes[source] ??= [modeFor(false), modeFor(true)])[strict ? 1 : 0];
}

/** RFC 9110: a comma inside quotes is text, and empty items do not count. */
export function splitHeader(text: string): string[] {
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
