/** Marks what XML cannot otherwise show: `sg:type="list"` and `sg:type="object"`. */
export const TYPE_ATTRIBUTE = 'sg:type';
export const NIL_ATTRIBUTE = 'xsi:nil';

export const NAMESPACES = {
  sg: 'urn:structgate',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
};

/** What XML 1.0 cannot hold, even escaped. */
export const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const EMPTY_NAME = '_x_';
const NEEDS_ESCAPE = /^[^A-Za-z_]|[^\w.-]|_(?=x(?:[0-9A-F]{4}|_))/g;

/** Any key as the name of an element. `page[size]` becomes `page_x005B_size_x005D_`, as in .NET. */
export function toName(key: string): string {
  const escape = (unit: string): string =>
    `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return key === '' ? EMPTY_NAME : key.replace(NEEDS_ESCAPE, escape);
}

/** The key that a name stands for, without its namespace prefix. */
export function toKey(name: string): string {
  const local = name.slice(name.indexOf(':') + 1);
  const unescape = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return local === EMPTY_NAME ? '' : local.replace(/_x([0-9A-F]{4})_/g, unescape);
}
