import { whenOver } from '../request/ending';
import type { Exchange } from '../request/exchange';

/** A client may wrap the error of the request that it has stopped. */
const MAX_CAUSES = 4;

/** Axios has a name of its own for it. */
function isAbortError(error: unknown, causes = MAX_CAUSES): boolean {
  const { name, cause } = (error ?? {}) as Partial<Error>;
  return (
    name === 'AbortError' ||
    name === 'CanceledError' ||
    (causes > 0 && isAbortError(cause, causes - 1))
  );
}

/** The time until a response is over: it has been sent, or its client has left. */
export class Lifetime {
  private controller: AbortController | undefined;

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
    return this.controller?.signal.aborted === true && isAbortError(error);
  }

  whenOver(act: () => unknown): void {
    whenOver(this.exchange, act);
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
