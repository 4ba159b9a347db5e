import { DefinitionError } from '../core/issues/errors';
import { FROM_OTHER_COPY, isOtherCopySchema } from '../core/model/copies';
import { findDefinition } from '../core/model/definition';
import { shapeOf } from '../core/model/structure';
import { isArray, isRecord } from '../core/values/objects';
import { TO_JSON } from '../core/write/target';
import { writeUntyped } from '../core/write/untyped';
import { FORBIDDEN_CHARACTER, NAMESPACES, NIL_ATTRIBUTE, toName, TYPE_ATTRIBUTE } from './names';

/** The options of `toXml`. */
export interface ToXmlOptions {
  /** The name of the root element. By default, the struct's name. */
  readonly root?: string;
}

/** What `toJSON` gives, as an XML document that `fromXml` reads back. */
export function toXml(value: object, options: ToXmlOptions = {}): string {
  const root = toName(options.root ?? structNameOf(value) ?? 'root');
  const xml = element(root, writeUntyped(value, TO_JSON));
  // Text has its quotes escaped, so only an attribute can match.
  const declarations = Object.entries(NAMESPACES)
    .filter(([prefix]) => new RegExp(` ${prefix}:\\w+="`).test(xml))
    .map(([prefix, uri]) => ` xmlns:${prefix}="${uri}"`);
  return `<?xml version="1.0" encoding="UTF-8"?><${root}${declarations.join('')}${xml.slice(root.length + 1)}`;
}

function structNameOf({ constructor: owner }: object): string | undefined {
  const definition = findDefinition(owner);
  if (definition) return shapeOf(definition)?.name;
  if (isOtherCopySchema(owner)) throw new DefinitionError(`${owner.name} ${FROM_OTHER_COPY}`);
  return undefined;
}

function element(name: string, value: unknown): string {
  if (value === null || value === undefined) return `<${name} ${NIL_ATTRIBUTE}="true"/>`;
  if (isArray(value)) {
    return `<${name} ${TYPE_ATTRIBUTE}="list">${value.map((item) => element('item', item)).join('')}</${name}>`;
  }
  if (!isRecord(value)) return `<${name}>${escapeText(value, name)}</${name}>`;
  const content = Object.entries(value)
    .map(([key, item]) => field(toName(key), item))
    .join('');
  return content ? `<${name}>${content}</${name}>` : `<${name} ${TYPE_ATTRIBUTE}="object"/>`;
}

function field(name: string, value: unknown): string {
  if (value === undefined) return '';
  return isArray(value) && canRepeat(value)
    ? value.map((item) => element(name, item)).join('')
    : element(name, value);
}

/** Whether one element for each item reads back as the same list. */
function canRepeat(items: readonly unknown[]): boolean {
  if (items.length !== 1) return items.length > 1 && !items.some(isArray);
  const [only] = items;
  // Alone, these could be taken for an empty list, a comma list or a wrapper.
  if (typeof only === 'string') return only !== '' && only === only.trim() && !only.includes(',');
  return isRecord(only)
    ? Object.keys(only).length > 1
    : typeof only !== 'object' && only !== undefined;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\n': '&#10;',
};

function escapeText(value: unknown, name: string): string {
  const text = String(value);
  if (FORBIDDEN_CHARACTER.test(text)) {
    throw new RangeError(
      `${name} holds a character that XML 1.0 cannot, such as a control character`,
    );
  }
  // A line end alone would be read as indentation.
  return text.replace(
    text.trim() === '' ? /[\r\n]/g : /[&<>"\r]/g,
    (character) => ESCAPES[character] as string,
  );
}
