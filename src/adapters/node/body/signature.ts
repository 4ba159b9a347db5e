import { isProblem } from '../../../core/request/http-problem';
import { RejectionError } from '../../../core/request/problem';
import { lostBody, stateOfBody } from '../interop/body-state';
import type { Exchange } from '../request/exchange';
import { noteRead, readBodyOf } from '../request/read-body';
import { announcedLength, encodingOf, readBytes } from '../request/stream';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** Throws unless `verify` says that the exact bytes of the body are genuine. */
export async function checkSignature(
  exchange: Exchange,
  limit: number,
  verify: (bytes: Buffer) => unknown,
): Promise<void> {
  const content = await exactContent(exchange, limit);
  for (const bytes of typeof content === 'string' ? bytesOf(content, exchange) : [content]) {
    try {
      if ((await verify(bytes)) === true) return;
    } catch (error) {
      // Stripe's way to say no is to throw.
      if (isProblem(error)) throw error;
    }
  }
  throw new RejectionError(403, 'The signature of the request is missing or not valid.');
}

/** A parser that keeps text has dropped any byte-order mark. Only the length can tell whether there was one. */
function bytesOf(text: string, exchange: Exchange): Buffer[] {
  const plain = Buffer.from(text);
  const marked = (): Buffer => Buffer.concat([BYTE_ORDER_MARK, plain]);
  const length = encodingOf(exchange) ? undefined : announcedLength(exchange);
  if (length === undefined) return [plain, marked()];
  return [length === BYTE_ORDER_MARK.length + plain.length ? marked() : plain];
}

async function exactContent(exchange: Exchange, limit: number): Promise<Buffer | string> {
  const { holder } = exchange;
  const known = readBodyOf(holder)?.bytes;
  if (known) return known;
  const state = stateOfBody(exchange);
  if (state.is === 'none') return Buffer.alloc(0);
  if (state.is === 'lost') throw lostBody(state.by);
  if (state.is === 'unread') {
    const bytes = await readBytes(exchange, limit);
    // As a raw parser would. A body source goes on from there.
    noteRead(holder, { bytes });
    holder.body = bytes;
    exchange.markRead(undefined);
    return bytes;
  }
  const content = state.is === 'kept' ? state.content : undefined;
  if (state.is === 'kept' && state.by === 'host' && Buffer.isBuffer(content)) {
    return readBytes(exchange, limit, content);
  }
  const kept = [exchange.rawBody, content].find(
    (each) => Buffer.isBuffer(each) || typeof each === 'string',
  );
  if (kept !== undefined) return kept;
  throw new Error(
    'verify needs the bytes of the body, and a parser before the guard has kept none. Put the route before the parser',
  );
}
