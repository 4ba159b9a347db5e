import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import { promisify } from 'node:util';
import { Unreadable } from '../../core/request/problem';
import { CUT_SHORT } from './details';
import type { Exchange } from './exchange';
import { rawBody, zlib } from './libraries';

const LINGER_MS = 250;

export const tooLarge = (limit: number): Unreadable =>
  new Unreadable(413, `The body is larger than ${limit} bytes.`);

/** The length that the headers announce: 0 for no body, undefined for one of unknown length. */
export function announcedLength({ req, headers }: Exchange): number | undefined {
  const { 'content-length': length, 'transfer-encoding': chunked } = headers;
  if (chunked !== undefined) return undefined;
  if (length !== undefined) return Number(length);
  const isOpenHttp2 =
    req.httpVersionMajor === 2 && !(req as unknown as Http2ServerRequest).stream.endAfterHeaders;
  return isOpenHttp2 ? undefined : 0;
}

/** Waiting on a stream that has been read would hang. Each of these two alone misses a case. */
export const wasRead = (req: IncomingMessage): boolean => req.readableEnded || req.readableDidRead;

/** Serverless hosts and test doubles may pass a request that is no stream. */
export const isStream = (req: Partial<IncomingMessage>): boolean => typeof req.pipe === 'function';

/** The bytes of a body, inflated, and at most `limit` of them. */
export function readBytes(exchange: Exchange, limit: number): Promise<Buffer> {
  const encoding = exchange.headers['content-encoding']?.trim().toLowerCase();
  return !encoding || encoding === 'identity'
    ? readRaw(exchange, limit, limit)
    : readCompressed(exchange, encoding, limit);
}

function readRaw(exchange: Exchange, limit: number, statedLimit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = {
      limit: Number.isFinite(limit) ? limit : null,
      length: announcedLength(exchange),
    };
    rawBody()(exchange.req, options, (error: { type: string } | null, bytes) => {
      if (!error) resolve(bytes);
      else if (error.type === 'entity.too.large') reject(tooLarge(statedLimit));
      else if (error.type === 'stream.encoding.set') {
        reject(new Error('req.setEncoding() was called before the guard'));
      } else reject(new Unreadable(400, CUT_SHORT));
    });
  });
}

async function readCompressed(
  exchange: Exchange,
  encoding: string,
  limit: number,
): Promise<Buffer> {
  if (!['gzip', 'x-gzip', 'deflate', 'br'].includes(encoding)) {
    throw new Unreadable(
      415,
      'The Content-Encoding of the body is not one of gzip, deflate and br.',
    );
  }
  // Data that does not compress grows a little.
  const bytes = await readRaw(exchange, Math.ceil(limit * 1.01) + 1024, limit);
  if (bytes.length === 0) return bytes;
  try {
    const maxOutputLength = Math.max(1, Math.min(limit, 2 ** 31 - 1));
    return await promisify(inflaterFor(encoding, bytes))(bytes, { maxOutputLength });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    throw new Unreadable(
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
  const { gunzip, brotliDecompress, inflate, inflateRaw } = zlib();
  if (encoding !== 'deflate') return encoding === 'br' ? brotliDecompress : gunzip;
  // .NET's DeflateStream leaves out the zlib header that HTTP asks for.
  const hasHeader =
    bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
  return hasHeader ? inflate : inflateRaw;
}

/**
 * Drops what is left of a refused body, and waits a moment for its end. A socket that is closed
 * with data unread is reset, and the client may then never see the answer.
 */
export function discard(req: IncomingMessage): Promise<void> | undefined {
  if (!isStream(req) || req.readableEnded || req.destroyed) return undefined;
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LINGER_MS);
    req.resume().once('close', () => {
      clearTimeout(timer);
      resolve();
    });
  });
}
