import { PassThrough, Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { isProblem } from '../../../core/request/http-problem';
import { isAsyncIterable, isNodeStream, isWebStream } from '../../../core/response/bodies';
import { isError } from '../../../core/values/objects';
import type { Lifetime } from './lifetime';
import { asError } from './server-error';

type Step = IteratorResult<unknown, unknown>;

const END: Step = { done: true, value: undefined };

const ignore = (): void => undefined;

/**
 * The one owner of a stream or an iterator that an endpoint's function has returned. It reads
 * nothing until it has to, and closes the stream once the response is over, whatever was sent.
 */
export class ResponseStream {
  /** A generator is the user's own code, and every item of it is a value. A stream has chunks. */
  readonly isGenerator: boolean;
  isClosed = false;
  private hasEnded = false;
  private iterator: AsyncIterator<unknown> | undefined;
  private first: Promise<Step> | undefined;
  private stopWaiting: ((step: Step) => void) | undefined;

  /** `report` gets the errors that a generator throws once it is closed. */
  constructor(
    readonly stream: object,
    private readonly lifetime: Lifetime,
    private readonly report: (error: unknown) => void,
  ) {
    this.isGenerator = !isNodeStream(stream) && !isWebStream(stream);
    // Reading it gives its error. If nobody does, an error event with no listener would end the process.
    if (isNodeStream(stream)) (stream as Readable).on('error', ignore);
    lifetime.whenOver(() => this.close());
  }

  /** The first step, which `next` then gives again. */
  peek(): Promise<Step> {
    return (this.first ??= this.read());
  }

  next(): Promise<Step> {
    const step = this.first ?? this.read();
    this.first = undefined;
    return step;
  }

  /** Only a wrapper that has started listens for the errors of what it wraps, and closes that. */
  startWrapper(): void {
    if (!this.isClosed && !this.iterator && mayWrapAnother(this.stream)) this.peek().catch(ignore);
  }

  close(): void {
    if (this.isClosed) return;
    this.startWrapper();
    this.isClosed = true;
    this.stopWaiting?.(END);
    // A generator's `return` waits behind a pending `await`, which only the signal can end.
    if (!this.hasEnded && !(this.stream as Partial<Readable>).readableEnded) this.lifetime.abort();
    this.release().catch((error: unknown) => this.reportLate(error));
  }

  /** It ends once the source is closed, also where the stream itself would go on waiting. */
  private read(): Promise<Step> {
    if (this.isClosed) return Promise.resolve(END);
    return new Promise((resolve, reject) => {
      this.stopWaiting = resolve;
      const fail = (error: unknown): void =>
        this.isClosed ? this.reportLate(error) : reject(asError(error));
      Promise.resolve(this.open().next())
        .then((step) => {
          this.hasEnded = step.done === true;
          // As from any endpoint's function, a returned Error counts as thrown.
          if (step.done && isError(step.value)) fail(step.value);
          else resolve(step);
        })
        .catch(fail);
    });
  }

  private open(): AsyncIterator<unknown> {
    return (this.iterator ??= iteratorOf(this.stream));
  }

  private async release(): Promise<void> {
    if (isNodeStream(this.stream)) (this.stream as Partial<Readable>).destroy?.();
    else if (!this.hasEnded) {
      // On Node 20, a stream of `Readable.toWeb` ends the process if it is cancelled in its first turn.
      if (!this.isGenerator) await nextTurn();
      await this.open().return?.();
    }
  }

  /** A stream that is destroyed fails in its own words, and that is no error. Nor is a late rejection. */
  private reportLate(error: unknown): void {
    if (this.isGenerator && !this.lifetime.isAbort(error) && !isProblem(error)) this.report(error);
  }
}

/** As `Readable.from(file)` does, or the body of `new Response(file)`, which is a byte stream. */
function mayWrapAnother(stream: object): boolean {
  if (!isWebStream(stream)) return stream.constructor === Readable;
  try {
    (stream as ReadableStream<Uint8Array>).getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

/** How long a pending read may hold up the cancelling of a byte stream. */
const LAST_READ_MS = 100;

function iteratorOf(stream: object): AsyncIterator<unknown> {
  if (isWebStream(stream)) {
    const mayWrap = mayWrapAnother(stream);
    // Its own iterator could not be cancelled while a read is pending.
    const reader = (stream as ReadableStream<unknown>).getReader();
    let reading: Promise<Step> | undefined;
    return {
      next: () => (reading = reader.read() as Promise<Step>),
      async return() {
        // The body of `new Response(file)` ends the process if it is cancelled during the read that finds its end.
        if (mayWrap) {
          await Promise.race([reading?.catch(ignore), sleep(LAST_READ_MS, END, { ref: false })]);
        }
        await reader.cancel();
        return END;
      },
    };
  }
  if (!isNodeStream(stream) || stream instanceof Readable) {
    return isAsyncIterable(stream)
      ? stream[Symbol.asyncIterator]()
      : awaiting(stream as Iterator<unknown>);
  }
  // Another package's stream may have no iterator, or one that takes a broken stream for a whole one.
  const copy = new PassThrough({ objectMode: true, highWaterMark: 1 }).on('error', ignore);
  (stream as Readable)
    .on('error', (error) => copy.destroy(error))
    .on('close', () => copy.writableEnded || copy.destroy())
    .pipe(copy);
  return copy[Symbol.asyncIterator]();
}

/** As `for await` reads an iterator that is not async. */
function awaiting(iterator: Iterator<unknown, unknown>): AsyncIterator<unknown> {
  const settle = async (take: () => Step | undefined): Promise<Step> => {
    const { done, value } = take() ?? END;
    return { done, value: await value };
  };
  return {
    next: () => settle(() => iterator.next()),
    return: () => settle(() => iterator.return?.()),
  };
}
