import type { IncomingHttpHeaders } from 'node:http';
import type { Message, Messages } from '../../../core/model/messages';
import type { ResponseHeaders } from '../../../core/request/http-problem';
import { MEDIA_TYPES } from '../../../core/request/media-types';
import { PROBLEM_JSON, type Problem } from '../../../core/request/problem';
import { ErrorFormat } from '../../../core/response/error-body';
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
    throw httpErrors()(500, 'errorBody could not write the rejection', { cause });
  }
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
