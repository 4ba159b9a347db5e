import type { Socket } from 'node:net';
import { cached } from '../../../core/values/cache';
import type { Exchange } from '../request/exchange';

/** With one listener for a socket, however many requests a client has pipelined on it. */
const waitingOn = cached((socket: Socket) => {
  const waiting = new Set<() => void>();
  socket.once('close', () => waiting.forEach((end) => end()));
  return waiting;
});

/** The time until a response is over: it has been sent, or its client has left. */
export class Lifetime {
  private controller: AbortController | undefined;
  private actions: (() => unknown)[] | undefined;

  constructor(private readonly exchange: Exchange) {}

  /** It is made at first use, since few functions ask for it. */
  get signal(): AbortSignal {
    if (this.controller) return this.controller.signal;
    const { signal } = (this.controller = new AbortController());
    this.whenOver(() => this.isSent || this.abort());
    return signal;
  }

  abort(): void {
    (this.controller ??= new AbortController()).abort();
  }

  /** Whether an error only says that the work was stopped through the signal. */
  isAbort(error: unknown): boolean {
    const isAborted = this.controller?.signal.aborted === true;
    return isAborted && (error as Partial<Error> | undefined)?.name === 'AbortError';
  }

  whenOver(act: () => unknown): void {
    const { req, res } = this.exchange;
    // A test double has no end.
    if (typeof res?.once !== 'function') return;
    const socket = req.socket as Socket | undefined;
    if (res.writableFinished || res.destroyed || socket?.destroyed) {
      act();
      return;
    }
    // They share one listener, since Koa's own come close to Node's limit of ten.
    if (this.actions?.push(act)) return;
    const actions = (this.actions = [act]);
    // A response that waits behind another has no socket yet, and is not told when that closes.
    const waiting = socket && res.socket === null ? waitingOn(socket) : undefined;
    const end = (): void => {
      waiting?.delete(end);
      res.off('finish', end).off('close', end);
      for (const each of actions) each();
    };
    waiting?.add(end);
    // Serverless hosts emit only the first.
    res.on('finish', end).on('close', end);
  }

  /** On HTTP/2, a response that the client has reset counts as finished too. */
  private get isSent(): boolean {
    const { req, res } = this.exchange;
    return res?.writableFinished === true && !(req as { aborted?: boolean }).aborted;
  }
}

const LIFETIME = Symbol('lifetime');

// One getter for all inputs. V8 would keep a closure here, and its whole request, until a full collection.
const SIGNAL: PropertyDescriptor & ThisType<{ [LIFETIME]: Lifetime }> = {
  get(): AbortSignal {
    return this[LIFETIME].signal;
  },
};

/** Gives an endpoint's input its `signal`, which is not enumerable. */
export const withSignal = (input: object, lifetime: Lifetime): object =>
  Object.defineProperty(
    Object.defineProperty(input, LIFETIME, { value: lifetime }),
    'signal',
    SIGNAL,
  );
