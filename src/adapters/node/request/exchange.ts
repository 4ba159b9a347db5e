import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { Dictionary } from '../../../core/values/objects';
import type { BodyHolder } from './read-body';

/** A request, with what its framework and the app's parsers have made of it. */
export interface Exchange {
  /** A test double may have next to nothing of a real one. */
  readonly req: IncomingMessage;
  readonly res: ServerResponse | undefined;
  readonly headers: IncomingHttpHeaders;
  readonly params: unknown;
  readonly body: unknown;
  /** Where `body` is kept. */
  readonly holder: BodyHolder;
  /** The text or the bytes of the body, where a parser or a host has kept them. */
  readonly rawBody: unknown;
  /** For a dry run, which must leave the stream to the app. */
  readonly isReadOnly?: boolean;
  /** The number of fields at which the framework's form parsers stop without a word. */
  readonly formsAreCutAt?: number;
  /** Whether a `body` of `{}` may be what a parser leaves for a body that it has skipped. */
  mayBeSkipped(): boolean;
  /** The path of the route that has matched, in the router's own syntax. */
  routePath(): unknown;
  /** What upload parsers leave behind: `file` and `files`. */
  uploads(): readonly unknown[];
  /** What a test double has in place of a query string or a Cookie header. */
  preset(source: 'query' | 'cookies'): unknown;
  /** The cookies whose signatures hold. It throws if the app has no secret. */
  signedCookies(): Dictionary;
  /** Leaves the marks by which the framework's parsers know that the body has been read. */
  markRead(text: string | undefined): void;
}
