import type { Readable } from 'node:stream';
import type { Problem } from '../../../core/request/problem';

/** A response as both frameworks send it. */
export interface HttpResponse {
  readonly status: number;
  /** With the Content-Type, if there is a body. */
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: Buffer | Readable | undefined;
}

/** How a framework sends the response to one request. */
export interface Sender {
  send(response: HttpResponse): void;
  /** Starts a rejection. `Vary` is added to what middleware has set. */
  setHead(status: number, headers: Readonly<Record<string, string>>): void;
  /** Ends a rejection. The type gets no charset. */
  sendProblem(body: Problem | Buffer, type: string): void;
  /** Call it before an endpoint's function. */
  watch(): Watch;
}

/** Shows what an endpoint's function has done to the response. */
export interface Watch {
  hasResponded(result: unknown): boolean;
  /** Takes back data that it has left for the framework to send as JSON, with the status that it has set. */
  takeData?(
    result: unknown,
  ): { readonly data: unknown; readonly status: number | undefined } | undefined;
}
