import { validateHeaderName, validateHeaderValue } from 'node:http';
import { finished, Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { Context } from '../../../core/model/info';
import { isJsonType } from '../../../core/request/media-types';
import { isReply, reply } from '../../../core/response/reply';
import {
  MismatchError,
  type EndpointResponse,
  type Responder,
} from '../../../core/response/responder';
import { isArray } from '../../../core/values/objects';
import { httpErrors } from '../libraries';
import { asError } from './rejection';
import type { HttpResponse, Sender } from './sender';

/** Calls an endpoint's function, and sends its result, unless it has responded by itself. */
export async function runEndpoint(
  call: () => unknown,
  responder: Responder,
  context: Context | undefined,
  sender: Sender,
): Promise<void> {
  const watch = sender.watch();
  const takeData = (result?: unknown) =>
    responder.isStrict ? watch.takeData?.(result) : undefined;
  let result: unknown;
  try {
    result = await call();
  } catch (error) {
    // An error handler that sets only a status would send the data.
    takeData();
    throw asError(error);
  }
  const left = takeData(result);
  if (left) {
    const { data, status } = left;
    const keepsStatus =
      status !== undefined && !isReply(data) && (status >= 300 || responder.declares(status));
    result = keepsStatus ? reply(status, data) : data;
  } else if (watch.hasResponded(result)) return;
  sender.send(await responseFor(result, responder, context));
}

async function responseFor(
  result: unknown,
  responder: Responder,
  context: Context | undefined,
): Promise<HttpResponse> {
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
