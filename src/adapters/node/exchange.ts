import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';

/** A request, with what its framework and the app's parsers have made of it. */
export interface Exchange {
  readonly req: IncomingMessage;
  readonly headers: IncomingHttpHeaders;
  readonly params: unknown;
  readonly body: unknown;
  /** The text of the body, where a Koa parser has kept it. */
  readonly rawBody?: unknown;
  /** The number of fields at which the framework's form parsers stop without a word. */
  readonly formsAreCutAt?: number;
  /** What upload parsers leave behind: `file` and `files`. */
  readonly uploads: () => readonly unknown[];
  /** Leaves a body that the guard has read where later parsers and handlers look for it. */
  readonly keepBody: (body: unknown, text: string) => void;
}
