import { DefinitionError, expectOptions } from '../issues/errors';
import type { ResponseHeaders } from '../request/http-problem';
import { hasBrand } from '../values/objects';

/** The options of `reply`. */
export interface ReplyOptions {
  readonly headers?: ResponseHeaders;
  /** Sends the body as a download under this name. */
  readonly filename?: string | undefined;
}

/** What `reply` returns. It has no `status` of its own, with which it would pass for a body. */
export interface Reply<Status extends number = number, Body = unknown> {
  /** For the compiler alone. As a discriminant, it has a union of statuses tried one by one. */
  readonly '~reply': Status;
  /** For the compiler alone. */
  readonly '~body': Body;
}

const REPLY = Symbol.for('structgate.reply');

export const isReply = (result: unknown): result is ChosenReply => hasBrand(result, REPLY);

class ChosenReply {
  readonly [REPLY] = true;

  constructor(
    readonly status: number,
    readonly value: unknown,
    readonly headers: ResponseHeaders | undefined,
    readonly filename: string | undefined,
  ) {}
}

export const isFinalStatus = (status: number): boolean =>
  Number.isInteger(status) && status >= 200 && status <= 599;

/** An endpoint's response with this status and no body. */
export function reply<const Status extends number>(status: Status): Reply<Status, undefined>;
/** An endpoint's response with this status. The value is written by the status's schema. */
export function reply<const Status extends number, const Body>(
  status: Status,
  value: Body,
  options?: ReplyOptions,
): Reply<Status, Body>;
export function reply(status: number, value?: unknown, options: ReplyOptions = {}): unknown {
  if (!isFinalStatus(status)) throw new DefinitionError('reply() needs a status from 200 to 599');
  expectOptions('reply', options, ['headers', 'filename']);
  return new ChosenReply(status, value, options.headers, options.filename);
}
