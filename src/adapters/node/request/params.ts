import type { IncomingMessage } from 'node:http';
import { Mode } from '../../../core/model/mode';
import { Origin } from '../../../core/model/origin';
import { listOf } from '../../../core/model/structure';
import type { SourceInput } from '../../../core/request/inputs';
import { placesOf, placesUnder } from '../../../core/request/places';
import { RejectionError } from '../../../core/request/problem';
import type { GuardedSource } from '../../../core/request/sources';
import { Verbatim } from '../../../core/text/markers';
import { isArray, objectFrom, setOwn, type Dictionary } from '../../../core/values/objects';
import { wildcardsOf } from '../../../openapi/paths';
import type { Exchange } from './exchange';

export const BROKEN_PATH = 'The path has percent-encoded bytes that are not valid UTF-8.';

export function splitUrl({ url = '' }: IncomingMessage): { path: string; query: string } {
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/.exec(url) ?? [];
  return { path, query };
}

export function paramsOf({ req, params }: Exchange): Dictionary {
  try {
    // Express rejects such a path itself. Koa's router would pass it on undecoded.
    if (req.url?.includes('%')) decodeURIComponent(splitUrl(req).path);
  } catch {
    throw new RejectionError(400, BROKEN_PATH);
  }
  // Express 4 lists absent params, and Express 5 splits a wildcard into its segments.
  const present: Dictionary = {};
  for (const key of Object.keys(params ?? {})) {
    const value = (params as Dictionary)[key];
    if (value !== undefined) setOwn(present, key, isArray(value) ? value.join('/') : value);
  }
  return present;
}

/** A list in a named param splits at its literal commas, as OpenAPI has it. One in a wildcard splits at slashes. */
export function paramsInput(guarded: GuardedSource, exchange: Exchange): SourceInput {
  const root = paramsOf(exchange);
  if (!guarded.hasList) return { value: root, source: 'path' };
  const places = placesOf(guarded.definition, Mode.of('path'));
  const wildcards = wildcardsOf(exchange.routePath());
  const segments = splitUrl(exchange.req).path.split('/');

  function withItems(name: string, value: unknown): unknown {
    const isList = placesUnder(places, name).some(({ definition }) => listOf(definition));
    if (!isList || typeof value !== 'string' || value === '') return value;
    if (wildcards.includes(name) || isArray((exchange.params as Dictionary)[name])) return value;
    const sent = segments.find((segment) => decodeURIComponent(segment) === value);
    if (sent !== undefined) return new Verbatim(value, sent.split(',').map(decodeURIComponent));
    // It is a part of a segment, or else spans several, as only a wildcard does.
    return value.includes('/') ? value : new Verbatim(value, value.split(','));
  }

  const value = objectFrom(
    Object.entries(root).map(([name, sent]) => [name, withItems(name, sent)]),
  );
  return { value, source: 'path', root, origin: new Origin(() => root, value) };
}
