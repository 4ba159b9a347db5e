import type { Socket } from 'node:net';
import type { Exchange } from '../request/exchange';
import { bodyStream } from './body-stream';
import type { Chunks } from './chunks';
import type { Lifetime } from './lifetime';
import type { PlannedResponse } from './plan';
import type { ResponseStream } from './response-stream';
import type { Sender } from './sender';
import { asError } from './server-error';

interface Connection {
  readonly exchange: Exchange;
  readonly sender: Sender;
  readonly lifetime: Lifetime;
}

/** Hands the framework a stream of the chunks. For HEAD there are none. */
export function pipeResponse(
  { exchange: { req, res }, sender, lifetime }: Connection,
  planned: PlannedResponse,
  source: ResponseStream,
  chunks?: Chunks,
): void {
  let isPiped = false;

  /** The status has been sent, so only a broken connection can tell the client that the body is not whole. */
  function breakOff(error: Error): void {
    if (req.httpVersion === '1.0') reset(res?.socket);
    // With no error, HTTP/2 would end the stream as if all were well.
    res?.destroy(req.httpVersionMajor === 2 ? error : undefined);
    source.close();
    sender.report(error);
  }

  const body = bodyStream(chunks, (thrown) => {
    const error = asError(thrown);
    if (isPiped) breakOff(error);
    // Koa's middleware is reading it, and may still send something else.
    else body.once('error', () => res?.once('pipe', () => breakOff(error))).destroy(error);
  });
  lifetime.whenOver(() => body.destroy());
  // Koa's middleware for ETags looks for the file of a stream.
  Object.defineProperty(body, 'path', { value: (source.stream as { path?: unknown }).path });
  res?.once('pipe', () => {
    isPiped = true;
    // No sooner, since Koa's middleware may still set headers.
    if (planned.isLive) res.flushHeaders();
  });
  sender.send({ ...planned, body });
}

/** Over HTTP/1.0, an orderly end of the connection says that the body is whole. */
function reset(socket: Socket | null | undefined): void {
  try {
    socket?.resetAndDestroy();
  } catch {
    // Only TCP has a reset. TLS shows the failure by its missing close_notify.
  }
}
