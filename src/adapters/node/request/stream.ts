import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { RejectionError } from '../../../core/request/problem';
import { http, rawBody, zlib } from '../libraries';
import type { Exchange } from './exchange';

const LINGER_MS = 250;

export const CUT_SHORT = 'The connection ended before the whole body had arrived.';

export const ENCODING_WAS_SET = 'req.setEncoding() was called before the guard';

export const tooLarge = (limit: number): RejectionError =>
  new RejectionError(413, `The body is larger than ${limit} bytes.`);

/** The length that the headers announce: 0 for no body, undefined for one of unknown length. */
export function announcedLength({ req, headers }: Exchange): number | undefined {
  const { 'content-length': length, 'transfer-encoding': chunked } = headers;
  if (chunked !== undefined) return undefined;
  if (length !== undefined) return Number(length);
  const http2 = http2StreamOf(req);
  if (http2) return http2.endAfterHeaders ? 0 : undefined;
  // An injected request, such as light-my-request's, may stream a payload that no header announces.
  const isInjected = isStream(req) && !((req as object) instanceof http().IncomingMessage);
  return isInjected && (headers['content-type'] !== undefined || '_lightMyRequest' in req)
    ? undefined
    : 0;
}

const http2StreamOf = (req: IncomingMessage): Http2ServerRequest['stream'] | undefined =>
  req.httpVersionMajor === 2 ? (req as unknown as Partial<Http2ServerRequest>).stream : undefined;

/**
 * Node drops the data of a request once its HTTP/1 response is sent, or its HTTP/2 stream is closed.
 * The request then ends as if nothing had been sent.
 */
export const wasDropped = (req: IncomingMessage): boolean =>
  http2StreamOf(req)?.closed ?? (req as { _dumped?: boolean })._dumped === true;

/** Whether a stream that has ended after so many bytes has given all of its body. */
export function isWholeBody(exchange: Exchange, byteCount: number): boolean {
  const length = announcedLength(exchange);
  return length === undefined ? !wasDropped(exchange.req) : byteCount >= length;
}

/** Waiting on a stream that has been read would hang. Each of these two alone misses a case. */
export const wasRead = (req: IncomingMessage): boolean => req.readableEnded || req.readableDidRead;

/** Serverless hosts and test doubles may pass a request that is no stream. */
export const isStream = (req: Partial<IncomingMessage>): boolean => typeof req.pipe === 'function';

/** Empty for a body that is not compressed. */
export function encodingOf({ headers }: Exchange): string {
  const encoding = headers['content-encoding']?.trim().toLowerCase() ?? '';
  return encoding === 'identity' ? '' : encoding;
}

/** The bytes of a body, inflated, and at most `limit` of them. `kept` stands in for the stream. */
export function readBytes(exchange: Exchange, limit: number, kept?: Buffer): Promise<Buffer> {
  const read = (most: number): Promise<Buffer> => {
    if (!kept) return readStream(exchange, most, limit);
    return kept.length > most ? Promise.reject(tooLarge(limit)) : Promise.resolve(kept);
  };
  const encoding = encodingOf(exchange);
  if (!encoding) return read(limit);
  if (!['gzip', 'x-gzip', 'deflate', 'br'].includes(encoding)) {
    return Promise.reject(
      new RejectionError(
        415,
        'The Content-Encoding of the body is not one of gzip, deflate and br.',
      ),
    );
  }
  // Data that does not compress grows a little.
  return read(Math.ceil(limit * 1.01) + 1024).then((bytes) => inflate(bytes, encoding, limit));
}

/** The request's stream, to read the body from it. */
export function takeStream({ req, isReadOnly }: Exchange): IncomingMessage {
  if (!isReadOnly) return req;
  throw new Error('no parser has read the body, and a dry run does not. Mount it after the parser');
}

function readStream(exchange: Exchange, limit: number, statedLimit: number): Promise<Buffer> {
  const req = takeStream(exchange);
  const length = announcedLength(exchange);
  return new Promise((resolve, reject) => {
    const options = { limit: Number.isFinite(limit) ? limit : null, length };
    rawBody()(req, options, (error: { type: string } | null, bytes) => {
      if (!error && isWholeBody(exchange, bytes.length)) resolve(bytes);
      else if (error?.type === 'entity.too.large') reject(tooLarge(statedLimit));
      else if (error?.type === 'stream.encoding.set') {
        reject(new Error(ENCODING_WAS_SET));
      } else reject(new RejectionError(400, CUT_SHORT));
    });
    letFlow(req);
  });
}

/** A stream that middleware has paused, or listens to for `readable`, does not flow by itself. */
export function letFlow(req: Readable): void {
  if (req.readableFlowing) return;
  const drain = (): void => {
    while (req.read() !== null);
  };
  if (req.listenerCount('readable') > 0) req.on('readable', drain).read();
  else req.resume();
}

async function inflate(bytes: Buffer, encoding: string, limit: number): Promise<Buffer> {
  if (bytes.length === 0) return bytes;
  try {
    const maxOutputLength = Math.max(1, Math.min(limit, 2 ** 31 - 1));
    return await promisify(inflaterFor(encoding, bytes))(bytes, { maxOutputLength });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    throw new RejectionError(
      400,
      `The body is not valid ${encoding} data, as its Content-Encoding says.`,
    );
  }
}

type Inflater = (
  bytes: Buffer,
  options: { maxOutputLength: number },
  done: (error: Error | null, result: Buffer) => void,
) => void;

function inflaterFor(encoding: string, bytes: Buffer): Inflater {
  const { gunzip, brotliDecompress, inflate: inflateZlib, inflateRaw } = zlib();
  if (encoding !== 'deflate') return encoding === 'br' ? brotliDecompress : gunzip;
  // .NET's DeflateStream leaves out the zlib header that HTTP asks for.
  const hasHeader =
    bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
  return hasHeader ? inflateZlib : inflateRaw;
}

/**
 * Drops what is left of a rejected body, and waits a moment for its end. A socket that is closed
 * with data unread is reset, and the client may then never see the response.
 */
export function discard({ req, isReadOnly }: Exchange): Promise<void> | undefined {
  if (isReadOnly || !isStream(req) || req.readableEnded || req.destroyed) return undefined;
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LINGER_MS);
    req.resume().once('close', () => {
      clearTimeout(timer);
      resolve();
    });
  });
}
