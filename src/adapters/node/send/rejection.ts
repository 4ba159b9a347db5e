import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { expectOptions } from '../../../core/issues/errors';
import type { Message, Messages } from '../../../core/model/messages';
import type { ResponseHeaders } from '../../../core/request/http-problem';
import { MEDIA_TYPES } from '../../../core/request/media-types';
import { PROBLEM_JSON, type Problem } from '../../../core/request/problem';
import type { SourceSchema } from '../../../core/request/sources';
import { ErrorFormat, type ErrorBody } from '../../../core/response/error-body';
import { isError } from '../../../core/values/objects';
import { rejectionFor } from '../interop/middleware-errors';
import { httpErrors, negotiator } from '../libraries';
import { checkHeaders } from './headers';
import type { Sender } from './sender';
import { jsonBytes } from './text';

/** A problem, with the headers that go with it. */
export interface Rejection {
  readonly problem: Problem;
  readonly headers: ResponseHeaders;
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

/** So that `problemHandler` responds in the format of the guard that has thrown. */
const FORMAT = Symbol.for('structgate.format');

export function toHttpError({ problem, headers, format }: Rejection): ProblemError {
  const error = Object.assign(httpErrors()(problem.status, problem.detail), {
    problem,
    headers: checkHeaders(headers),
  });
  return Object.defineProperty(error, FORMAT, { value: format });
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
    return (
      rejection && { ...rejection, format: (error as { [FORMAT]?: ErrorFormat })[FORMAT] ?? format }
    );
  };
}

export async function sendRejection(
  { problem, headers, format }: Rejection,
  sender: Sender,
): Promise<void> {
  const body = format ? await ownBodyOf(problem, format) : problem;
  if (sender.hasEnded()) return;
  sender.setHead(problem.status, checkHeaders(headers));
  sender.sendProblem(body, format ? MEDIA_TYPES.json : PROBLEM_JSON);
}

async function ownBodyOf(problem: Problem, format: ErrorFormat): Promise<Buffer> {
  try {
    return jsonBytes(await format.write(problem));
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

/** An Error that the user's function returns counts as thrown. It must not pass for a user or a context. */
export function unlessError<Result>(result: Result): Result {
  if (isError(result)) throw result;
  return result;
}

interface Language {
  readonly messages: Messages | undefined;
  readonly headers: Record<string, string>;
}

/** The messages for a request. The route's own `messages` fill the gaps in the chosen catalogue. */
export function languageFor(
  headers: IncomingHttpHeaders,
  { messages, locales }: { messages?: Messages; locales?: Readonly<Record<string, Messages>> },
): Language {
  if (!locales) return { messages, headers: {} };
  const Negotiator = negotiator();
  const chosen = new Negotiator({ headers }).language(['en', ...Object.keys(locales)]) ?? 'en';
  const catalogue: Record<string, Message> | undefined = locales[chosen];
  return {
    // In English, the route's own wording beats a general catalogue.
    messages: chosen === 'en' ? { ...catalogue, ...messages } : { ...messages, ...catalogue },
    headers: { 'Content-Language': chosen, Vary: 'Accept-Language' },
  };
}
