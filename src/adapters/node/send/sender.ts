import type { Readable } from 'node:stream';
import type { Problem } from '../../../core/request/problem';
import type { HeaderLines } from './headers';
import type { JsonHook } from './json-hooks';

/** A response as both frameworks send it. */
export interface HttpResponse {
  readonly status: number;
  readonly headers: HeaderLines | undefined;
  /** The Content-Type of the body. One among the headers replaces it. */
  readonly type: string | undefined;
  readonly body: Buffer | Readable | undefined;
  /** Each chunk has to leave at once, so compression must not collect them. */
  readonly isLive?: boolean;
}

/** How a framework sends the response to one request. */
export interface Sender {
  /** Other middleware, such as a timeout, may have ended the response. Nothing can be sent then. */
  hasEnded(): boolean;
  send(response: HttpResponse): void;
  /** Starts a rejection. */
  setHead(status: number, headers: HeaderLines): void;
  /** Ends a rejection. The type gets no charset. */
  sendProblem(body: Problem | Buffer, type: string): void;
  /** Hands the framework an error that comes too late for a response. */
  report(error: unknown): void;

  /** Runs the rest of the route. The hook gets the JSON that is then sent by the framework's own means. */
  interceptJson(hook: JsonHook, proceed: () => unknown): unknown;

  /** Call it before an endpoint's function. The methods below say what has happened since. */
  watch(): void;
  hasResponded(result: unknown): boolean;
  assignedStatus(): number | undefined;
  /** Data, or a stream that may hold some, that the function has left for the framework to send. */
  leftData?(result: unknown): { readonly data: unknown } | undefined;
  /** Keeps the framework from sending it. */
  dropData?(): void;
}
