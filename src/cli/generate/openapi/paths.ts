import { camelCase } from '../json-schema/names';

/** A path in the syntax that Express 4, Express 5 and @koa/router share. */
export interface RoutePath {
  readonly path: string;
  /** The name in `path` of each param of the template. */
  readonly names: ReadonlyMap<string, string>;
  /** What is wrong with it, or else not quite as the template has it. */
  readonly error?: string;
  readonly warning?: string;
}

/** A router compares its path with the URL as it was sent, and reads some marks as its own. */
const literalText = (text: string): string =>
  text
    .replace(/[^!#-;=?-_a-z~|]|[\\]/gu, (character) =>
      encodeURIComponent(character.replace(/\p{Surrogate}/u, '\ufffd')),
    )
    .replace(/[!$()*+:?[\]^|]/g, '\\$&');

const withoutTail = (template: string): string => template.replace(/[?#](?![^{}]*\}).*/s, '');

/** `others` are the other templates that have an operation of the same method. */
export function routePathOf(template: string, others: () => readonly string[]): RoutePath {
  const start = withoutTail(template);
  // Documents use a fragment to describe one route several times. Without it, one would hide the other.
  const isVariant = template.startsWith(`${start}#`) && others().map(withoutTail).includes(start);
  const plain = isVariant ? template : start;
  const pieces = plain.split(/\{([^{}]+)\}/);
  const given = pieces.filter((_, index) => index % 2 === 1);
  const isName = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name) && name !== '__proto__';
  const names = new Map<string, string>();
  for (const name of given) {
    let own = isName(name)
      ? name
      : camelCase(name)
          .replace(/\W/g, '')
          .replace(/^(?=\d|$)/, 'param');
    while (own !== name && [...given, ...names.values()].includes(own)) own += '_';
    names.set(name, own);
  }
  const path = pieces
    .map((piece, index) => (index % 2 ? `:${String(names.get(piece))}` : literalText(piece)))
    .join('');

  // A router would take the letters for a part of the name.
  const runsOn = pieces.some(
    (piece, index) =>
      index % 2 === 0 && index > 0 && (/^\w/.test(piece) || (!piece && index < pieces.length - 1)),
  );
  if (!plain.startsWith('/')) return { path, names, error: 'its path must start with a slash' };
  if (runsOn) {
    return {
      path,
      names,
      error: 'a router needs a mark such as a slash or a dot after each param',
    };
  }
  if (names.size < given.length) return { path, names, error: 'its path has one param twice' };
  if (isVariant) {
    return { path, names, warning: `no request reaches this path, since it goes to ${start}` };
  }
  return plain === template
    ? { path, names }
    : { path, names, warning: 'the part of this path from ? or # on is left out' };
}
