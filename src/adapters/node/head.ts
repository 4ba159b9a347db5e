import type { IncomingMessage } from 'node:http';
import type { Issue } from '../../core/issues/issue';
import { cutKey } from '../../core/issues/path';
import { queryInput, type SourceInput, type TextLimits } from '../../core/request/inputs';
import { Unreadable } from '../../core/request/problem';
import { USUAL_SOURCE, type GuardedSource } from '../../core/request/sources';
import { isArray, objectFrom } from '../../core/values/objects';
import { BROKEN_PATH } from './details';
import type { Exchange } from './exchange';
import { cookie } from './libraries';

/** The input for a source that comes before the body. */
export function headInput(
  guarded: GuardedSource,
  { req, params }: Exchange,
  limits: TextLimits,
): SourceInput {
  const { name } = guarded;
  if (name === 'query') return queryInput(splitUrl(req).query, guarded, limits);
  const value =
    name === 'params'
      ? paramsOf(req, params)
      : name === 'headers'
        ? headersOf(req)
        : cookiesOf(req);
  return { value, source: USUAL_SOURCE[name] };
}

function splitUrl({ url = '' }: IncomingMessage): { path: string; query: string } {
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/.exec(url) ?? [];
  return { path, query };
}

function paramsOf(req: IncomingMessage, params: unknown): unknown {
  try {
    // Express refuses such a path itself. Koa's router would pass it on undecoded.
    if (req.url?.includes('%')) decodeURIComponent(splitUrl(req).path);
  } catch {
    throw new Unreadable(400, BROKEN_PATH);
  }
  // Express 4 lists absent params, and Express 5 splits a wildcard into its segments.
  const entries = Object.entries(params ?? {}).filter(([, value]) => value !== undefined);
  return objectFrom(entries.map(([key, value]) => [key, isArray(value) ? value.join('/') : value]));
}

/** Node joins repeated headers, or keeps only the first. A field has to know that there were two. */
function headersOf(req: IncomingMessage): unknown {
  const { headers, headersDistinct } = req as Partial<IncomingMessage> &
    Pick<IncomingMessage, 'headers'>;
  if (!headersDistinct || Object.values(headersDistinct).every((sent) => sent?.length === 1)) {
    return headers;
  }
  return objectFrom(
    Object.entries(headers).map(([name, value]) => {
      const sent = Object.hasOwn(headersDistinct, name) ? (headersDistinct[name] ?? []) : [];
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
  return sent === undefined ? issue : { ...issue, path: [source, cutKey(sent), ...rest] };
}

const cookiesOf = ({ headers }: IncomingMessage): unknown =>
  objectFrom(Object.entries(cookie().parse(headers.cookie ?? '', { decode: decodeCookie })));

function decodeCookie(sent: string): string {
  const text = sent.replace(/^"(.*)"$/s, '$1');
  try {
    return decodeURIComponent(text);
  } catch {
    // Nothing says that a cookie is percent-encoded.
    return text;
  }
}
