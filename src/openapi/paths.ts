export const OPERATION_METHODS = [
  'get',
  'put',
  'post',
  'delete',
  'options',
  'head',
  'patch',
  'trace',
];

const NAME = String.raw`[\p{ID_Continue}$]+`;
/** `{/:id}` in Express 5 and @koa/router 14; `/:id?` before them. */
const OPTIONAL_PART = /\{([^{}]*)\}|([/.]:\w+(?:\([^()]*\))?)\?/;
const PARAMETER = new RegExp(
  String.raw`[:*](?:(${NAME})|"([^"]+)")(?:\([^()]*\))?[*+]?|\*|\(\.\*\)|\\(.)`,
  'gu',
);

/** The OpenAPI paths that a route's path stands for, one for each choice of optional parts. */
export function templatesOf(path: string | RegExp, isStrict = false): string[] | undefined {
  if (typeof path !== 'string') return undefined;
  const variants = expand(path);
  // What is left of a pattern has no spelling in OpenAPI.
  if (variants.some((variant) => /[()?+[\]{}|^]/.test(variant.replace(PARAMETER, '')))) {
    return undefined;
  }
  const templates = variants
    .map(toTemplate)
    .map((each) => (isStrict ? each : each.replace(/(?<=.)\/$/, '')) || '/');
  return [...new Set(templates)];
}

function expand(path: string): string[] {
  const match = OPTIONAL_PART.exec(path);
  if (!match) return [path];
  const [before, after] = [path.slice(0, match.index), path.slice(match.index + match[0].length)];
  return [...expand(before + after), ...expand(before + (match[1] ?? match[2] ?? '') + after)];
}

function toTemplate(path: string): string {
  let unnamed = 0;
  return path.replace(
    PARAMETER,
    (_, name?: string, quoted?: string, escaped?: string) =>
      escaped ?? `{${name ?? quoted ?? unnamed++}}`,
  );
}

export const parameterNames = (template: string): string[] =>
  Array.from(template.matchAll(/\{([^}]+)\}/g), ([, name]) => name as string);

/** The params of a path that may span several segments. */
export function wildcardsOf(path: unknown): string[] {
  let unnamed = 0;
  return [...(typeof path === 'string' ? path.matchAll(PARAMETER) : [])].flatMap(
    ([whole, name, quoted, escaped]) => {
      if (escaped !== undefined) return [];
      const own = name ?? quoted ?? String(unnamed++);
      return /^\*|[*+]$|\(\.?[*+]\)/.test(whole) ? own : [];
    },
  );
}

/** Every param that a path may have. Undefined for a pattern that cannot be read. */
export const paramsOfPath = (path: string | RegExp): string[] | undefined =>
  templatesOf(path)?.flatMap(parameterNames);

/** Two templates with the same outline are one path to OpenAPI. */
export const outlineOf = (template: string): string => template.replace(/\{[^}]+\}/g, '{}');

/** The same path as a client may also spell it, where letter case does not count. */
export const inOtherCase = (path: string): string =>
  path.replace(/[a-z]/gi, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()));

export function joinPaths(prefix: string, path: string | RegExp): string | RegExp {
  return typeof path === 'string' ? prefix.replace(/\/$/, '') + path : path;
}

/** A URL path that a route matches, for asking a router whether some middleware stands before it. */
export const samplePath = (path: string | RegExp, param = '0'): string =>
  templatesOf(path)
    ?.at(-1)
    ?.replace(/\{[^}]+\}/g, param) ?? '/';
