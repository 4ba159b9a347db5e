import type { IncomingHttpHeaders } from 'node:http';
import type { Message, Messages } from '../../../core/model/messages';
import type { ResponseHeaders } from '../../../core/request/http-problem';
import { MEDIA_TYPES } from '../../../core/request/media-types';
import { PROBLEM_JSON, type Problem } from '../../../core/request/problem';
import { ErrorFormat } from '../../../core/response/error-body';
import { isError } from '../../../core/values/objects';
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

/** What `onError: 'throw'` hands to the framework: an http-errors error. */
export interface ProblemError extends Error {
  readonly status: number;
  readonly statusCode: number;
  readonly expose: boolean;
  readonly problem: Problem;
}

/** So that `problemHandler` responds in the format of the guard that has thrown. */
export const FORMAT = Symbol.for('structgate.format');

export function toHttpError({ problem, headers, format }: Rejection): ProblemError {
  const error = Object.assign(httpErrors()(problem.status, problem.detail), {
    // http-errors would hide the message and the headers of a 5xx.
    expose: true,
    problem,
    headers: checkHeaders(headers),
  });
  return Object.defineProperty(error, FORMAT, { value: format });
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
export const toServerError = (cause: unknown, what = 'The request could not be checked'): Error =>
  httpErrors()(500, `${what}${cause instanceof Error ? `: ${cause.message}` : ''}`, { cause });

/** Carries a 500 that is worded already, from where it was caught to the guard. */
export class ServerFailure extends Error {
  constructor(readonly error: Error) {
    super(error.message);
  }
}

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
