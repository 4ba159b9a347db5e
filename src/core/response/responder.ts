import { toText } from '../encode';
import { DefinitionError } from '../issues/errors';
import type { Context } from '../model/info';
import { problem, type ResponseHeaders } from '../request/http-problem';
import { essenceOf, MEDIA_TYPES } from '../request/media-types';
import { isClientStatus } from '../request/problem';
import type { GuardedSource } from '../request/sources';
import { RESPONSE, STRICT_RESPONSE } from '../write/row-plan';
import { isAsyncIterable, isFetchResponse, isRawBody, isStream } from './bodies';
import { hasItems, itemWriter, type ItemWriter } from './items';
import { jsonWriter, type JsonWriter, type Writing } from './json-body';
import { mismatch } from './mismatch';
import { isFinalStatus, isReply } from './reply';
import { declareResponse, keysFor, type DeclaredResponse, type Responses } from './responses';

/** What an endpoint sends. */
export interface EndpointResponse {
  readonly status: number;
  readonly headers: ResponseHeaders | undefined;
  readonly filename: string | undefined;
  /** Undefined where the route does not say. */
  readonly type: string | undefined;
  /** Text, a raw body, an async iterable, or undefined for none. */
  readonly body: unknown;
  /** The body is JSON that was written here, as text or as UTF-8. */
  readonly isJson: boolean;
  /** For a typed stream. */
  readonly writeItem: ItemWriter | undefined;
}

interface CompiledResponse extends DeclaredResponse {
  readonly writeJson: JsonWriter | undefined;
  readonly writeItem: ItemWriter | undefined;
  readonly fixedHeaders: Record<string, string> | undefined;
}

/** Turns what a handler returns into a response, by the `responses` of its route. */
export class Responder {
  private readonly entries = new Map<number | string, CompiledResponse>();
  /** The status of a value that is no reply. */
  private readonly defaultStatus: number | undefined;

  /** `isStrict` is the option `strictResponses`. */
  constructor(
    all: Responses,
    own: Responses,
    writing: Writing,
    readonly isStrict = false,
  ) {
    for (const [key, spec] of Object.entries(all)) {
      this.entries.set(Number(key) || key, compileResponse(key, spec, isStrict, writing));
    }
    this.defaultStatus = lowestSuccessOf(own) ?? (isStrict ? lowestSuccessOf(all) : undefined);
  }

  /** Throws where an endpoint could never succeed. */
  verifyEndpoint(): void {
    if (!this.isStrict || [...this.entries.keys()].some((key) => Number(key) < 400)) return;
    throw new DefinitionError('With strictResponses, handle() needs a 2xx or a 3xx in responses');
  }

  /** The headers that `response(Problem, { headers })` sends with every problem of this status. */
  problemHeaders(status: number): Record<string, string> | undefined {
    const entry = this.entryFor(status);
    return entry?.isProblem ? entry.fixedHeaders : undefined;
  }

  /** The schemas of its entries. */
  get bodies(): GuardedSource[] {
    return [...this.entries.values()].flatMap(({ body }) => body ?? []);
  }

  declares(status: number): boolean {
    return this.entryFor(status) !== undefined;
  }

  /** Whether a plain result is written by a schema. */
  get hasSuccess(): boolean {
    return this.defaultStatus !== undefined;
  }

  /** Whether a plain result is a typed stream. */
  takesItems(assigned: number | undefined): boolean {
    return this.entryFor(assigned ?? this.defaultStatus ?? 200)?.writeItem !== undefined;
  }

  /** `assigned` is the status that the function has set on the framework's object. */
  respond(
    result: unknown,
    context: Context | undefined,
    assigned?: number,
  ): EndpointResponse | Promise<EndpointResponse> {
    const chosen = isReply(result) ? result : undefined;
    const value = chosen ? chosen.value : result;
    const isFetched = isFetchResponse(value);
    const stated = chosen?.status ?? (isFetched ? value.status : assigned);
    const status = stated ?? this.defaultStatus ?? 200;
    if (!isFinalStatus(status)) throw mismatch(status, 'needs a status from 200 to 599');
    const isEmpty = (isFetched ? value.body : value) === null || value === undefined;

    let entry = stated === undefined ? undefined : this.entryFor(stated);
    const isPlain = !entry && !chosen && status < 300 && !(isFetched && this.defaultStatus);
    const isUndeclared = !entry && !isPlain && this.entries.size > 0;
    if (isPlain) entry = this.plainEntry();
    else if (isUndeclared && (chosen || isFetched || !isEmpty)) {
      throw mismatch(status, 'is not among the responses of its route');
    }

    const { headers: own, filename } = chosen ?? {};
    const headers = own ? { ...entry?.fixedHeaders, ...own } : entry?.fixedHeaders;
    const withBody = (body: unknown, isJson = false): EndpointResponse => ({
      status: body === undefined && !entry && stated === undefined ? 204 : status,
      headers,
      filename,
      type: entry?.type ?? (isJson ? MEDIA_TYPES.json : undefined),
      body,
      isJson,
      writeItem: entry?.writeItem,
    });

    if (isUndeclared || status === 304) return withBody(undefined);
    if (!entry) {
      const isText = filename !== undefined && typeof value === 'string';
      if (isText || isRawBody(value)) return withBody(value);
      return withBody(JSON.stringify(value), true);
    }
    if (entry.isProblem) {
      if (!isEmpty) throw mismatch(status, 'is a Problem, which is sent with problem()');
      if (isClientStatus(status)) throw problem(status, undefined, { headers });
      return withBody(undefined);
    }
    if (!entry.writeJson) return withBody(rawBodyOf(entry, value, isEmpty, status));
    if (isFetched || isStream(value)) throw mismatch(status, 'must be data, and is a stream');
    const json = entry.writeJson(value, context);
    return json instanceof Promise
      ? json.then((text) => withBody(text, true))
      : withBody(json, true);
  }

  private entryFor(status: number): CompiledResponse | undefined {
    const key = keysFor(status).find((each) => this.entries.has(each));
    return key === undefined ? undefined : this.entries.get(key);
  }

  /** Undefined where a plain result is sent unfiltered. */
  private plainEntry(): CompiledResponse | undefined {
    if (this.defaultStatus !== undefined) return this.entries.get(this.defaultStatus);
    if (this.isStrict) throw mismatch('plain', 'needs a 2xx among the responses of its route');
    return undefined;
  }
}

const lowestSuccessOf = (responses: Responses): number | undefined =>
  Object.keys(responses)
    .map(Number)
    .find((status) => status < 300);

function compileResponse(
  key: string,
  spec: unknown,
  isStrict: boolean,
  writing: Writing,
): CompiledResponse {
  const declared = declareResponse(key, spec);
  const { body, isJson, type = '', headers = {} } = declared;
  const target = isStrict ? STRICT_RESPONSE : RESPONSE;
  const essence = essenceOf(type);
  const fixed = Object.entries(headers).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );
  return {
    ...declared,
    writeJson: body && isJson ? jsonWriter(body, key, target, writing) : undefined,
    writeItem:
      body && hasItems(essence)
        ? itemWriter(essence, key, jsonWriter(body, key, target, { keep: toText }))
        : undefined,
    fixedHeaders: fixed.length > 0 ? Object.fromEntries(fixed) : undefined,
  };
}

/** For an entry without a JSON schema. */
function rawBodyOf(
  { type, isJson }: CompiledResponse,
  value: unknown,
  isEmpty: boolean,
  status: number,
): unknown {
  if (isJson && isEmpty) return undefined;
  if (type === undefined) throw mismatch(status, 'must have no body');
  if (typeof value === 'string' || isRawBody(value) || isAsyncIterable(value)) return value;
  throw mismatch(status, 'must be a string, bytes or a stream');
}
