import { validateHeaderName, validateHeaderValue } from 'node:http';
import { finished, Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { DefinitionError } from '../../core/issues/errors';
import { NO_CONTEXT } from '../../core/model/run';
import { isJsonType } from '../../core/request/media-types';
import { MismatchError, type EndpointResponse } from '../../core/response/responder';
import { isArray } from '../../core/values/objects';
import { ENDPOINT, GATE, type Gate, type Pass } from './gate';
import { httpErrors } from './libraries';
import { asError } from './refusal';

/** A response as both frameworks send it. */
export interface HttpResponse {
  readonly status: number;
  /** With the Content-Type, if there is a body. */
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: Buffer | Readable | undefined;
}

/** Gives middleware its gate, and `handle`, which makes the same middleware with a handler. */
export function asGuard(
  middleware: object,
  gate: Gate,
  guardWith: (handler: never) => object,
): object {
  function handle(handler: unknown): object {
    if (typeof handler !== 'function') throw new DefinitionError('handle() needs a function');
    return Object.assign(guardWith(handler as never), { [ENDPOINT]: true });
  }
  return Object.assign(middleware, { [GATE]: gate, handle });
}

/** Calls an endpoint's function. It gives undefined if that has responded by itself. */
export async function callEndpoint(
  { responder }: Gate,
  { dtos, context }: Pass,
  call: (input: object) => unknown,
  hasResponded: (result: unknown) => boolean,
): Promise<HttpResponse | undefined> {
  let result: unknown;
  try {
    result = await call({ ...dtos, context: context ?? NO_CONTEXT });
  } catch (error) {
    throw asError(error);
  }
  if (hasResponded(result)) return undefined;
  try {
    const response = responder.respond(result, context);
    const sendable = toHttpResponse(response instanceof Promise ? await response : response);
    // A stream that fails at once, as that of a missing file does, still gets a 500.
    if (sendable.body instanceof Readable) await hasStarted(sendable.body);
    return sendable;
  } catch (error) {
    const { message, cause } =
      error instanceof MismatchError
        ? error
        : { message: 'The answer could not be written', cause: error };
    throw httpErrors()(500, message, { cause });
  }
}

function toHttpResponse({ status, headers: given, type, body }: EndpointResponse): HttpResponse {
  const headers: Record<string, string | string[]> = {};
  if (type !== undefined) {
    const isText = typeof body === 'string' || isJsonType(type);
    headers['Content-Type'] =
      isText && !/;\s*charset=/i.test(type) ? `${type}; charset=utf-8` : type;
  }
  for (const [name, value] of Object.entries(given)) {
    const lines = [value].flat().map(String);
    // Before any is set, so that the 500 for a bad one has none of the others.
    validateHeaderName(name);
    for (const line of lines) validateHeaderValue(name, line);
    headers[name] = isArray(value) ? lines : String(value);
  }
  return { status, headers, body: toSendable(body) };
}

function toSendable(body: unknown): HttpResponse['body'] {
  if (body === undefined || Buffer.isBuffer(body)) return body;
  if (typeof body === 'string') return Buffer.from(body);
  if (ArrayBuffer.isView(body)) return Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  return 'pipe' in (body as object) ? (body as Readable) : Readable.fromWeb(body as ReadableStream);
}

function hasStarted(stream: Readable): Promise<void> {
  return new Promise((resolve, reject) => {
    finished(stream, { writable: false }, (error) => (error ? reject(error) : resolve()));
    stream.once('readable', resolve);
  });
}
