/** `{/:id}` in Express 5 and @koa/router 14; `/:id?` before them. */
const OPTIONAL_PART = /\{([^{}]*)\}|([/.]:\w+(?:\([^()]*\))?)\?/;
const PARAMETER = /[:*](?:([\w$]+)|"([^"]+)")(?:\([^()]*\))?[*+]?|\*|\(\.\*\)|\\(.)/g;

/** The OpenAPI paths that a route's path stands for, one for each choice of optional parts. */
export function templatesOf(path: string | RegExp): string[] | undefined {
  if (typeof path !== 'string') return undefined;
  const variants = expand(path);
  // What is left of a pattern has no spelling in OpenAPI.
  if (variants.some((variant) => /[()?+[\]{}|^]/.test(variant.replace(PARAMETER, '')))) {
    return undefined;
  }
  return [...new Set(variants.map(toTemplate))];
}

function expand(path: string): string[] {
  const match = OPTIONAL_PART.exec(path);
  if (!match) return [path];
  const [before, after] = [path.slice(0, match.index), path.slice(match.index + match[0].length)];
  return [...expand(before + after), ...expand(before + (match[1] ?? match[2] ?? '') + after)];
}

function toTemplate(path: string): string {
  let unnamed = 0;
  const template = path.replace(
    PARAMETER,
    (_, name?: string, quoted?: string, escaped?: string) =>
      escaped ?? `{${name ?? quoted ?? unnamed++}}`,
  );
  return template.replace(/(?<=.)\/$/, '') || '/';
}

export const parameterNames = (template: string): string[] =>
  Array.from(template.matchAll(/\{([^}]+)\}/g), ([, name]) => name as string);

export function joinPaths(prefix: string, path: string | RegExp): string | RegExp {
  return typeof path === 'string' ? prefix.replace(/\/$/, '') + path : path;
}

/** A URL path that a route answers, for asking a router whether some middleware stands before it. */
export const samplePath = (path: string | RegExp): string =>
  templatesOf(path)
    ?.at(-1)
    ?.replace(/\{[^}]+\}/g, '0') ?? '/';
