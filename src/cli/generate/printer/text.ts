import { isArray, isRecord } from '../../../core/values/objects';

/** What ends a line, or hides or reorders the text around it. */
const INVISIBLE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

const escaped = (text: string): string =>
  text.replace(INVISIBLE, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export function quote(text: string): string {
  const inner = escaped(JSON.stringify(text).slice(1, -1));
  return `'${inner.replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match))}'`;
}

export const keyText = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key));

/** The source of JSON data, or of a RegExp. */
export function valueText(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (value instanceof RegExp) return patternText(value);
  if (isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  if (!isRecord(value)) return String(value);
  return objectText(
    Object.entries(value).map(([key, item]) => `${keyText(key)}: ${valueText(item)}`),
  );
}

/** The compiler checks a literal, and rejects some that the engine takes. So only a plain one is written as that. */
function patternText({ source, flags }: RegExp): string {
  if (flags === 'u' && !/[^ -~]|\(\?[^:=!]|\\[pP]/.test(source)) return `/${source}/u`;
  return `new RegExp(${(flags ? [source, flags] : [source]).map(quote).join(', ')})`;
}

const indent = (text: string): string => text.replace(/^/gm, '  ');

/** Items between brackets, each on a line of its own. */
export const block = (open: string, items: readonly string[], close: string): string =>
  items.length > 0
    ? `${open}\n${items.map((item) => `${indent(item)},\n`).join('')}${close}`
    : open + close;

const isShort = (line: string): boolean => line.length <= 70 && !line.includes('\n');

/** A list, on one line if it is short. */
export function list(items: readonly string[]): string {
  const line = `[${items.join(', ')}]`;
  return isShort(line) ? line : block('[', items, ']');
}

/** The same for the entries of an object. */
export function objectText(entries: readonly string[]): string {
  const line = `{ ${entries.join(', ')} }`;
  return entries.length > 0 && isShort(line) ? line : block('{', entries, '}');
}

export function docComment(text: string | undefined): string {
  if (!text) return '';
  // The compiler and bundlers obey such tags in a comment.
  const lines = escaped(text)
    .replace(/@(?=ts-|jsx|internal|license|preserve|__)/g, '\\@')
    .replaceAll('*/', '*\\/')
    // eslint-disable-next-line no-control-regex -- they are what it removes
    .replace(/[\0-\x08\v\f\x0e-\x1f]/g, ' ')
    .split(/\r\n?|\n/);
  return lines.length > 1
    ? `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
    : `/** ${lines.join('')} */\n`;
}
