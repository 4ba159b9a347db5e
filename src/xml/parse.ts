import { DEPTH_CEILING } from '../core/model/run';
import { RejectionError } from '../core/request/problem';
import { objectFrom } from '../core/values/objects';
import { detached } from '../core/values/strings';
import { loadPeer } from '../peers';
import { fastXmlParser } from './libraries';
import { FORBIDDEN_CHARACTER, NAMESPACES, NIL_ATTRIBUTE, toKey, TYPE_ATTRIBUTE } from './names';

const { XMLParser, XMLValidator } = loadPeer('fast-xml-parser', 'structgate/xml', fastXmlParser);

/** The parser rejects or renames names such as `constructor`. With this in front, none is special. */
const PREFIX = '@';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: PREFIX,
  transformTagName: (name) => (name.startsWith(PREFIX) ? name : PREFIX + name),
  // Text stays as it was sent: only a field's type knows whether 007 is a number.
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  cdataPropName: '#cdata',
  ignorePiTags: true,
  jPath: false,
  maxNestedTags: DEPTH_CEILING + 2,
});

interface XmlNode {
  readonly '#text'?: string;
  readonly '#cdata'?: readonly XmlNode[];
  readonly ':@'?: Readonly<Record<string, string>>;
  readonly [element: `@${string}`]: readonly XmlNode[];
}

const broken = (reason: string): RejectionError => new RejectionError(400, `The XML ${reason}.`);

/**
 * Reads XML as data, for the `parsers` option: `{ 'application/xml': parseXml }`. Attributes and
 * child elements become keys, and every value stays text. The root's name is ignored.
 */
export function parseXml(source: string): unknown {
  const text = source.replace(/^\ufeff/, '').trimStart();
  if (FORBIDDEN_CHARACTER.test(text)) throw broken('has a control character');
  if (hasDeclarations(text)) throw broken('has a DOCTYPE, which is rejected');
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw broken(`is not well-formed (line ${verdict.err.line})`);

  const nodes = childrenOf(parseNodes(withoutInstructions(text))[0] ?? {});
  const [root, ...others] = nodes.filter(nameOf);
  if (!root || others.length > 0 || textOf(nodes).trim() !== '') {
    throw broken('must have exactly one root element');
  }
  return valueOf(root, (prefix) => DEFAULT_PREFIXES.get(prefix));
}

/** Comments, CDATA and instructions, which may hold anything. One that never ends takes the rest. */
const VERBATIM = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)/gs;

/** A DOCTYPE can define entities that grow without end, or that name files. */
const hasDeclarations = (text: string): boolean => text.replace(VERBATIM, ' ').includes('<!');

/** The parser looks for an instruction's end outside quotes, and so may pass over elements. */
const withoutInstructions = (text: string): string =>
  text.replace(VERBATIM, (part) => (/^<\?.*\?>$/s.test(part) ? '<!---->' : part));

function parseNodes(text: string): XmlNode[] {
  try {
    // Inside a wrapper, whatever stands beside the root is kept, and can be rejected.
    return parser.parse(`<document>${text}</document>`) as XmlNode[];
  } catch {
    throw broken('is not well-formed, or is nested too deeply');
  }
}

const nameOf = (node: XmlNode): `@${string}` | undefined =>
  Object.keys(node).find((key): key is `@${string}` => key.startsWith(PREFIX));

const childrenOf = (node: XmlNode): readonly XmlNode[] => node[nameOf(node) ?? PREFIX] ?? [];

const textOf = (nodes: readonly XmlNode[]): string =>
  detached(
    nodes
      .map((node) => node['#cdata']?.[0]?.['#text'] ?? decodeEntities(node['#text'] ?? ''))
      .join(''),
  );

/** Gives the namespace that a prefix stands for. */
type Scope = (prefix: string) => string | undefined;

/** These need no declaration. */
const DEFAULT_PREFIXES = new Map(Object.entries(NAMESPACES));

function scopeOf({ ':@': attributes }: XmlNode, outer: Scope): Scope {
  if (!attributes) return outer;
  return (prefix) => {
    const uri = attributes[`${PREFIX}xmlns:${prefix}`];
    return uri === undefined ? outer(prefix) : decodeEntities(uri);
  };
}

/** Tells the attributes that are data from the marks, which get their usual prefix. */
function attributesOf(
  element: XmlNode,
  scope: Scope,
): { data: [string, string][]; marks: Map<string, string> } {
  const data: [string, string][] = [];
  const marks = new Map<string, string>();
  for (const [name, value] of Object.entries(element[':@'] ?? {})) {
    if (/^@(?:xmlns$|xml(?:ns)?:)/.test(name)) continue;
    const [, prefix, local] = /^@([^:]+):(.*)$/s.exec(name) ?? [];
    const uri = prefix && scope(prefix);
    const [standard] = [...DEFAULT_PREFIXES].find(([, known]) => known === uri) ?? [];
    if (standard) marks.set(`${standard}:${String(local)}`, decodeEntities(value).trim());
    else data.push([name, detached(decodeEntities(value))]);
  }
  return { data, marks };
}

function valueOf(element: XmlNode, outer: Scope): unknown {
  const scope = scopeOf(element, outer);
  const { data, marks } = attributesOf(element, scope);
  const nodes = childrenOf(element);
  const children = nodes.filter(nameOf);
  const marked = marks.get(TYPE_ATTRIBUTE);
  if (['true', '1'].includes(marks.get(NIL_ATTRIBUTE) ?? '')) return null;
  if (marked === 'list') return children.map((child) => valueOf(child, scope));

  const groups = new Map<string, unknown[]>();
  const add = (name: string, value: unknown): void => {
    const key = toKey(name.slice(PREFIX.length));
    if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  };
  for (const [name, value] of data) add(name, value);
  for (const child of children) add(nameOf(child) as string, valueOf(child, scope));

  const text = textOf(nodes);
  if (groups.size === 0 && marked !== 'object') return isIndentation(nodes) ? '' : text;
  if (text.trim() !== '') add(`${PREFIX}#text`, text);
  return objectFrom(
    Array.from(groups, ([key, values]) => [key, values.length > 1 ? values : values[0]]),
  );
}

/** An empty element whose end tag has a line of its own. */
function isIndentation([node, ...others]: readonly XmlNode[]): boolean {
  const text = node?.['#text'] ?? '';
  return others.length === 0 && text.includes('\n') && text.trim() === '';
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:(\w+)|#(\d+|x[0-9a-fA-F]+));|[&<]/g,
    (_, name?: string, number?: string) => {
      const code = Number(number?.replace('x', '0x'));
      const character = code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name ?? '');
      if (character !== undefined && !FORBIDDEN_CHARACTER.test(character)) return character;
      throw broken('has an unknown entity, or an & or < that is not escaped');
    },
  );
}
