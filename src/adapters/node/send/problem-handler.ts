import type { IncomingMessage, ServerResponse } from 'node:http';
import { DefinitionError, expectOptions } from '../../../core/issues/errors';
import { isProblem, type HttpProblem } from '../../../core/request/http-problem';
import { problemOf, titleOf } from '../../../core/request/problem';
import type { SourceSchema } from '../../../core/request/sources';
import {
  ErrorFormat,
  type AnyErrorSchema,
  type ErrorBody,
} from '../../../core/response/error-body';
import { isError } from '../../../core/values/objects';
import { rejectionFor } from '../interop/middleware-errors';
import { removeBodyHeaders } from './headers';
import { notify } from './observer';
import { FORMAT, sendRejection, type Rejection } from './rejection';
import type { Sender } from './sender';
import { asError } from './server-error';

/** The options of `problemHandler`. `Subject` is Express's `req` or Koa's `ctx`. */
export interface ProblemHandlerOptions<ErrorSchema = SourceSchema, Subject = unknown> {
  /** The app's own format, in place of the problem document. */
  readonly errorBody?: ErrorBody<ErrorSchema>;
  /** Gets every other error, to log it. The client then gets a 500 that says nothing of it. */
  onServerError?(error: Error, subject: Subject): unknown;
}

/** A request whose middleware has failed. */
interface FailedCall<Subject> {
  readonly subject: Subject;
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly sender: Sender;
}

/** What `problemHandler` does with an error, on either framework. */
export class ErrorResponder<Subject> {
  private readonly format: ErrorFormat | undefined;

  constructor(private readonly options: ProblemHandlerOptions<AnyErrorSchema, Subject> = {}) {
    expectOptions('problemHandler', options, ['errorBody', 'onServerError']);
    if (!['function', 'undefined'].includes(typeof options.onServerError)) {
      throw new DefinitionError('onServerError must be a function');
    }
    this.format = options.errorBody && new ErrorFormat(options.errorBody as ErrorBody);
  }

  /** Undefined for an error that is to be passed on. */
  respond(error: unknown, call: FailedCall<Subject>): Promise<void> | undefined {
    const rejection = rejectionOf(error) ?? rejectionFor(error, call.req);
    if (!rejection) return this.sendServerError(error, call, this.format);
    const format = (error as { [FORMAT]?: ErrorFormat })[FORMAT] ?? this.format;
    return this.send({ ...rejection, format }, call);
  }

  private async send(rejection: Rejection, call: FailedCall<Subject>): Promise<void> {
    try {
      await sendRejection(rejection, call.sender);
    } catch (error) {
      // The app's own format has failed, so only a plain problem is left.
      const sending = rejection.format && this.sendServerError(error, call, undefined);
      if (!sending) throw error;
      await sending;
    }
  }

  private sendServerError(
    error: unknown,
    call: FailedCall<Subject>,
    format: ErrorFormat | undefined,
  ): Promise<void> | undefined {
    const { options } = this;
    if (!options.onServerError || call.res.headersSent) return undefined;
    notify('onServerError', () => options.onServerError?.(asError(error), call.subject));
    if (call.res.headersSent as boolean) return Promise.resolve();
    forgetSuccess(call);
    return this.send({ problem: problemOf(500, `${titleOf(500)}.`), headers: {}, format }, call);
  }
}

/** For a problem, and for what a guard has thrown. Of the errors with a 5xx status, only these are meant for the client. */
function rejectionOf(error: unknown): Rejection | undefined {
  if (!isProblem(error) && !(isError(error) && FORMAT in error)) return undefined;
  const { problem, headers } = error as HttpProblem;
  return problem.status >= 500 ? { problem, headers } : undefined;
}

/** Removes what was set for the response that has failed, so that no cache keeps the 500. */
function forgetSuccess({ req, res }: FailedCall<unknown>): void {
  removeBodyHeaders(res);
  for (const name of ['Expires', 'Location']) res.removeHeader(name);
  if (!String(res.getHeader('Cache-Control')).includes('no-store')) {
    res.removeHeader('Cache-Control');
  }
  if (req.httpVersionMajor === 1) res.statusMessage = '';
}
