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
  /** Call it before an endpoint's function. What it gives tells whether that has responded by itself. */
  watch(): (result: unknown) => boolean;
}
