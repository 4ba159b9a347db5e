import { RejectionError } from '../../../core/request/problem';
import { isPlainObject } from '../../../core/values/objects';
import type { Exchange } from '../request/exchange';
import { mediaTypeOf } from '../request/media-type';
import { readBodyOf } from '../request/read-body';
import { announcedLength, CUT_SHORT, isStream, wasDropped, wasRead } from '../request/stream';

/** Where the body of a request is. */
export type BodyState =
  | { readonly is: 'none' }
  /** `bytes` is set where the stream was read for its signature alone. */
  | { readonly is: 'unread'; readonly bytes?: Buffer }
  /** A host keeps what the client sent. A parser has applied its own limit, and inflated it. */
  | { readonly is: 'kept'; readonly content: Buffer | string; readonly by: 'host' | 'parser' }
  /** JSON that an earlier guard has read, and that nobody has touched since. */
  | { readonly is: 'read'; readonly text: string }
  /** `text` is what it was parsed from, where that is known. */
  | { readonly is: 'parsed'; readonly value: unknown; readonly text?: string }
  | { readonly is: 'lost'; readonly by: 'client' | 'middleware' };

const NONE: BodyState = { is: 'none' };
const UNREAD: BodyState = { is: 'unread' };

const isEmptyObject = (body: unknown): boolean =>
  isPlainObject(body) && Object.keys(body).length === 0;

export function stateOfBody(exchange: Exchange): BodyState {
  const read = readBodyOf(exchange.holder);
  if (read?.isUntouched) return { is: 'read', text: read.text as string };
  const { req, body } = exchange;
  if (read?.bytes && body === read.bytes) {
    return read.bytes.length > 0 ? { is: 'unread', bytes: read.bytes } : NONE;
  }
  if (read?.files) return { is: 'parsed', value: body };
  const length = announcedLength(exchange);
  if (body === undefined) return length === 0 ? NONE : stateOfStream(exchange, length, false);

  const text = read?.text;
  if (text !== undefined) {
    return text === '' && isEmptyObject(body) ? NONE : { is: 'parsed', value: body, text };
  }
  if (typeof body === 'string' || Buffer.isBuffer(body)) {
    const by = isStream(req) && wasRead(req) ? 'parser' : 'host';
    const isNothing = body.length === 0 && length === 0 && (by === 'host' || body === '');
    return isNothing ? NONE : { is: 'kept', content: body, by };
  }
  // Parsers also leave {} for a body that they skipped, and for none at all.
  if (body !== null && !isEmptyObject(body)) return parsed(exchange);
  return length === 0 ? NONE : stateOfStream(exchange, length, !isPlaceholder(exchange, length));
}

/** For a body that was announced, where `body` alone does not show what became of it. */
function stateOfStream(
  exchange: Exchange,
  length: number | undefined,
  hasResult: boolean,
): BodyState {
  const { req } = exchange;
  if (hasResult && (!isStream(req) || req.readableDidRead)) return parsed(exchange);
  if (!isStream(req)) return { is: 'lost', by: 'middleware' };
  if (wasDropped(req)) return { is: 'lost', by: 'client' };
  if (!wasRead(req)) return UNREAD;
  if (req.readableDidRead) {
    const { rawBody } = exchange;
    return Buffer.isBuffer(rawBody)
      ? { is: 'kept', content: rawBody, by: 'host' }
      : { is: 'lost', by: 'middleware' };
  }
  // It has ended with no data.
  return length === undefined ? NONE : { is: 'lost', by: 'client' };
}

function isPlaceholder(exchange: Exchange, length: number | undefined): boolean {
  // What multer leaves has no prototype.
  if (exchange.body === null || Object.getPrototypeOf(exchange.body) === null) return false;
  if (!exchange.mayBeSkipped()) return false;
  // Middleware that parses JSON itself leaves no mark, but two bytes of it can hold nothing to lose.
  const { family } = mediaTypeOf(exchange.headers['content-type']);
  if (family === 'multipart') return exchange.uploads().every((files) => files === undefined);
  return family !== 'json' || length !== 2;
}

function parsed({ body: value, rawBody }: Exchange): BodyState {
  return typeof rawBody === 'string'
    ? { is: 'parsed', value, text: rawBody }
    : { is: 'parsed', value };
}

export const lostBody = (by: 'client' | 'middleware'): Error =>
  by === 'client'
    ? new RejectionError(400, CUT_SHORT)
    : new Error('Other middleware has read the request stream, and has left no body to check');
