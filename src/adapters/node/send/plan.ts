import type { ServerResponse } from 'node:http';
import {
  essenceOf,
  EVENT_STREAM,
  isJsonType,
  MEDIA_TYPES,
} from '../../../core/request/media-types';
import { isBlob, isBytes, isFetchResponse, type BlobLike } from '../../../core/response/bodies';
import type { ItemWriter } from '../../../core/response/items';
import type { EndpointResponse } from '../../../core/response/responder';
import { addFilename, checkHeaders, disposition, findHeader, type HeaderLines } from './headers';
import type { HttpResponse } from './sender';
import { encodeText, jsonBytes, otherCharsetOf, toBuffer } from './text';

const JSON_UTF8 = `${MEDIA_TYPES.json}; charset=utf-8`;

const OCTET_STREAM = 'application/octet-stream';
const SLICE_BYTES = 256 * 1024;

const NO_BODY = [204, 205, 304];

/** A response whose body may still be a stream of any kind, or an async iterable. */
export interface PlannedResponse extends Omit<HttpResponse, 'body'> {
  readonly body: Buffer | undefined;
  readonly stream?: object;
  /** For the text in `stream`, where that is not UTF-8. */
  readonly charset?: string | undefined;
  readonly writeItem?: ItemWriter | undefined;
}

/** Works out the headers and the bytes of a response. It reads no stream. */
export function planResponse(
  response: EndpointResponse,
  res: ServerResponse | undefined,
): PlannedResponse {
  const { status } = response;
  const body =
    response.isJson && typeof response.body === 'string' ? jsonBytes(response.body) : response.body;
  const filename = response.filename ?? (isBlob(body) ? body.name : undefined);
  const isJson = response.isJson && Buffer.isBuffer(body);
  // Most responses need none of what follows.
  const hasHeaders = response.headers !== undefined || filename !== undefined;
  if (isJson && response.type === MEDIA_TYPES.json && !hasHeaders && !NO_BODY.includes(status)) {
    return { status, headers: undefined, type: JSON_UTF8, body };
  }

  // A header that the user gives replaces one of ours, since it is set later.
  const given = checkHeaders(response.headers);
  const ours: HeaderLines = {};
  if (filename !== undefined) ours['Content-Disposition'] = disposition(filename);
  if (response.filename !== undefined) addFilename(given, response.filename);
  const content = contentOf(body);
  if (content === undefined || NO_BODY.includes(status)) {
    return { status, headers: { ...ours, ...given }, type: undefined, body: undefined };
  }

  const type = findHeader(given, 'content-type') ?? typeOf(response, res);
  const charset = otherCharsetOf(type);
  const isLive = essenceOf(type) === EVENT_STREAM;
  if (isLive && !res?.getHeader('Cache-Control')) ours['Cache-Control'] = 'no-cache, no-transform';
  if (isBlob(body)) ours['Content-Length'] = String(body.size);
  const head = { status, headers: { ...ours, ...given }, type };

  if (isJson && charset) {
    const bytes = encodeText(body.toString(), charset);
    return { ...head, body: Object.assign(bytes, { toJSON: () => body.toJSON() }) };
  }
  if (typeof content === 'string') return { ...head, body: encodeText(content, charset) };
  if (isBytes(content)) return { ...head, body: toBuffer(content) };
  return {
    ...head,
    body: undefined,
    stream: content,
    charset,
    isLive,
    writeItem: response.writeItem,
  };
}

/** For a stream whose status and headers the function has set by itself. */
export function planAsSet(stream: object, res: ServerResponse | undefined): PlannedResponse {
  const type = res?.getHeader('Content-Type')?.toString() ?? OCTET_STREAM;
  // Koa removes it when a body is replaced.
  const length = res?.getHeader('Content-Length');
  return {
    status: res?.statusCode ?? 200,
    headers: length === undefined ? undefined : { 'Content-Length': String(length) },
    type,
    body: undefined,
    stream,
    isLive: essenceOf(type) === EVENT_STREAM,
  };
}

/** For a stream that has begun with a string. Events are always in UTF-8. */
export function planAsText(planned: PlannedResponse): PlannedResponse {
  const { type = '', isLive } = planned;
  const isText = /^text\/|[/+]xml$/.test(essenceOf(type)) && !isLive;
  return isText ? { ...planned, type: withCharset(type) } : planned;
}

const withCharset = (type: string): string =>
  /;\s*charset=/i.test(type) ? type : `${type}; charset=utf-8`;

function contentOf(body: unknown): string | object | undefined {
  if (isFetchResponse(body)) return body.body ?? undefined;
  return isBlob(body) ? streamOf(body) : (body as string | object | undefined);
}

/** The stream that Node gives for `openAsBlob` keeps its file open once it is cancelled. A slice does not. */
function streamOf(blob: BlobLike): ReadableStream<ArrayBuffer> {
  let start = 0;
  return new ReadableStream<ArrayBuffer>(
    {
      async pull(controller) {
        if (start >= blob.size) controller.close();
        else controller.enqueue(await blob.slice(start, (start += SLICE_BYTES)).arrayBuffer());
      },
    },
    { highWaterMark: 0 },
  );
}

function typeOf(
  { type: declared, body }: EndpointResponse,
  res: ServerResponse | undefined,
): string {
  const own = isFetchResponse(body) ? body.headers.get('content-type') : isBlob(body) && body.type;
  // The declared type may be the same one, with a charset.
  if (own && own !== essenceOf(declared ?? '')) return own;
  const isText = typeof body === 'string';
  const type =
    declared ??
    res?.getHeader('Content-Type')?.toString() ??
    (isText ? 'text/plain' : OCTET_STREAM);
  return isText || isJsonType(type) ? withCharset(type) : type;
}
