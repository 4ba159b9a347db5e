import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { parse as parseQuery } from 'node:querystring';
import { isDeepStrictEqual } from 'node:util';
import { type Issue, withCause } from '../../../core/issues/issue';
import { cutKey } from '../../../core/issues/path';
import {
  parsedQueryInput,
  queryInput,
  type SourceInput,
  type TextOptions,
} from '../../../core/request/inputs';
import { DEFAULT_SOURCE, type GuardedSource } from '../../../core/request/sources';
import { isPlainObject, objectFrom, type Dictionary } from '../../../core/values/objects';
import { cookie } from '../libraries';
import type { Exchange } from './exchange';
import { paramsInput, splitUrl } from './params';
import { isStream } from './stream';

/** The input for a source that comes before the body. */
export function headInput(
  guarded: GuardedSource,
  exchange: Exchange,
  options: TextOptions,
): SourceInput {
  const name = guarded.name as keyof typeof FINDERS | 'params' | 'query';
  if (name === 'params') return paramsInput(guarded, exchange);
  if (name !== 'query') return { value: FINDERS[name](exchange), source: DEFAULT_SOURCE[name] };
  const { query } = splitUrl(exchange.req);
  const preset = presetOf(exchange, 'query');
  // A double that has parsed its own URL has nothing to add to it.
  return preset && !isDeepStrictEqual({ ...preset }, { ...parseQuery(query) })
    ? parsedQueryInput(preset, guarded, options)
    : queryInput(query, guarded, options);
}

export const cookiesOf = (exchange: Exchange): Dictionary => ({
  ...cookiesIn(exchange.headers, decodeCookie),
  ...presetOf(exchange, 'cookies'),
});

const FINDERS = {
  headers: headersOf,
  cookies: cookiesOf,
  signedCookies: (exchange: Exchange) => exchange.signedCookies(),
};

function presetOf(exchange: Exchange, source: 'query' | 'cookies'): Dictionary | undefined {
  const preset = isStream(exchange.req) ? undefined : exchange.preset(source);
  return isPlainObject(preset) && Object.keys(preset).length > 0 ? preset : undefined;
}

/** Node joins repeated headers, or keeps only the first. A field has to know that there were two. */
export function headersOf({ req, headers }: Exchange): Dictionary {
  // `headersDistinct` is missing on HTTP/2, and throws for a header named constructor on some versions.
  const { rawHeaders = [] } = req as Partial<IncomingMessage>;
  const lines = new Map<string, string[]>();
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const [name, value] = [
      (rawHeaders[index] as string).toLowerCase(),
      rawHeaders[index + 1] as string,
    ];
    if (!lines.get(name)?.push(value)) lines.set(name, [value]);
  }
  if (lines.size * 2 === rawHeaders.length) return headers;
  return objectFrom(
    Object.entries(headers).map(([name, value]) => {
      const sent = lines.get(name) ?? [];
      // What middleware has put in a header's place stays.
      const isAsSent = value === sent[0] || value === sent.join(', ');
      return [name, sent.length > 1 && isAsSent ? sent : value];
    }),
  );
}

/** Node puts header names in lower case. An error names them as the client wrote them. */
export function respellHeader(issue: Issue, { rawHeaders = [] }: Partial<IncomingMessage>): Issue {
  const [source, name, ...rest] = issue.path;
  if (source !== 'headers') return issue;
  const sent = rawHeaders.find((text, index) => index % 2 === 0 && text.toLowerCase() === name);
  return sent === undefined
    ? issue
    : withCause({ ...issue, path: [source, cutKey(sent), ...rest] }, issue.cause);
}

export const cookiesIn = (
  headers: IncomingHttpHeaders,
  decode: (sent: string) => string,
): Dictionary => objectFrom(Object.entries(cookie().parse(headers.cookie ?? '', { decode })));

export const unquote = (sent: string): string => sent.replace(/^"(.*)"$/s, '$1');

function decodeCookie(sent: string): string {
  const text = unquote(sent);
  try {
    return decodeURIComponent(text);
  } catch {
    // Nothing says that a cookie is percent-encoded.
    return text;
  }
}
