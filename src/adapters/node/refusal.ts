import type { IncomingMessage } from 'node:http';
import { expectOptions } from '../../core/issues/errors';
import type { Problem } from '../../core/request/problem';
import type { SourceSchema } from '../../core/request/sources';
import { ErrorFormat, type ErrorBody } from '../../core/response/error-body';
import { rejectionFor } from './foreign-errors';
import { httpErrors } from './libraries';

/** A problem, with the headers that go with it. */
export interface Rejection {
  readonly problem: Problem;
  readonly headers: Readonly<Record<string, string>>;
  readonly format?: ErrorFormat | undefined;
}

/** The options of `problemHandler`. */
export interface ProblemHandlerOptions<ErrorSchema = SourceSchema> {
  /** The app's own format, in place of the problem document. */
  readonly errorBody?: ErrorBody<ErrorSchema>;
}

/** What `onError: 'throw'` hands to the framework: an http-errors error. */
export interface ProblemError extends Error {
  readonly status: number;
  readonly statusCode: number;
  readonly expose: boolean;
  readonly problem: Problem;
}

/** So that `problemHandler` responses in the format of the guard that has thrown. */
const formatsOfErrors = new WeakMap<object, ErrorFormat | undefined>();

function toHttpError({ problem, headers, format }: Rejection): ProblemError {
  const error = Object.assign(httpErrors()(problem.status, problem.detail), { problem, headers });
  formatsOfErrors.set(error, format);
  return error;
}

/** Makes what `problemHandler` asks: the rejection for an error, if that is the client's fault. */
export function rejectionFinder(
  options: object = {},
): (error: unknown, req: IncomingMessage) => Rejection | undefined {
  expectOptions('problemHandler', options, ['errorBody']);
  const { errorBody } = options as ProblemHandlerOptions;
  const format = errorBody && new ErrorFormat(errorBody);
  return (error, req) => {
    const rejection = rejectionFor(error, req);
    return rejection && { ...rejection, format: formatsOfErrors.get(error as object) ?? format };
  };
}

/** The body of a rejection in the app's own format. */
export async function ownBodyOf(problem: Problem, format: ErrorFormat): Promise<Buffer> {
  try {
    return Buffer.from(await format.write(problem));
  } catch (cause) {
    throw httpErrors()(500, 'errorBody could not write the refusal', { cause });
  }
}

/** Whatever was thrown, as a 500. The frameworks take `undefined`, and Express `'route'`, for no error. */
export const toServerError = (cause: unknown): Error =>
  httpErrors()(
    500,
    `The request could not be checked${cause instanceof Error ? `: ${cause.message}` : ''}`,
    { cause },
  );

/** What the user's code has thrown, in a form that the frameworks take for an error. */
export const asError = (thrown: unknown): Error =>
  typeof thrown === 'object' && thrown !== null ? (thrown as Error) : toServerError(thrown);

/** Lets `onError` deal with a rejection. `callOwn` calls the user's function, and `respond` is the default. */
export async function reject<OnError extends object>(
  rejection: Rejection,
  onError: 'respond' | 'throw' | OnError | undefined,
  callOwn: (responder: OnError) => unknown,
  respond: () => Promise<void>,
): Promise<void> {
  if (onError === 'throw') throw toHttpError(rejection);
  try {
    if (onError === undefined || onError === 'respond') await respond();
    else await callOwn(onError);
  } catch (error) {
    throw asError(error);
  }
}
