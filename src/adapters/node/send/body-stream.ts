import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Chunks } from './chunks';

/** Proxies close a connection that has been silent for a minute or less. */
const HEARTBEAT_MS = 15_000;

/** A generator that never waits, and a client that keeps up, would never let other requests run. */
const CHUNKS_IN_A_TURN = 256;

/**
 * What the framework pipes to the response. It takes one chunk at a time, so a slow client holds the
 * source back. An error goes to `onError`, since each framework would treat an event in its own way.
 */
export function bodyStream(
  chunks: Chunks | undefined,
  onError: (error: unknown) => void,
): Readable {
  let [isWaiting, count] = [false, 0];
  let heartbeat: NodeJS.Timeout | undefined;

  async function pushNext(): Promise<void> {
    isWaiting = true;
    let chunk: Buffer | undefined;
    do {
      if (++count % CHUNKS_IN_A_TURN === 0) await nextTurn();
      chunk = await chunks?.next();
    } while (chunk?.length === 0);
    isWaiting = false;
    // A body that was cut short must not look whole.
    if (chunks?.source.isClosed) return;
    heartbeat?.refresh();
    body.push(chunk ?? null);
  }

  function beat(): void {
    if (isWaiting && body.readableLength === 0 && chunks?.takesComments) body.push(':\n\n');
  }

  const body = new Readable({
    highWaterMark: 0,
    read() {
      if (chunks?.takesComments) heartbeat ??= setInterval(beat, HEARTBEAT_MS).unref();
      // The chunks before an error leave in this turn.
      if (!isWaiting) pushNext().catch((error: unknown) => setImmediate(onError, error));
    },
    destroy(error, done) {
      clearInterval(heartbeat);
      done(error);
    },
  });
  return body;
}
