import type { Problem } from '../../core/request/problem';
import { httpErrors } from './libraries';

/** A problem, with the headers that go with it. */
export interface Refusal {
  readonly problem: Problem;
  readonly headers: Readonly<Record<string, string>>;
}

/** What `onError: 'throw'` hands to the framework: an http-errors error. */
export interface ProblemError extends Error {
  readonly status: number;
  readonly statusCode: number;
  readonly expose: boolean;
  readonly problem: Problem;
}

const toHttpError = ({ problem, headers }: Refusal): ProblemError =>
  Object.assign(httpErrors()(problem.status, problem.detail), { problem, headers });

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

/** Lets `onError` deal with a refusal. `callOwn` calls the user's function, and `respond` is the default. */
export async function refuse<OnError extends object>(
  refusal: Refusal,
  onError: 'respond' | 'throw' | OnError | undefined,
  callOwn: (responder: OnError) => unknown,
  respond: () => void,
): Promise<void> {
  if (onError === 'throw') throw toHttpError(refusal);
  try {
    if (onError === undefined || onError === 'respond') respond();
    else await callOwn(onError);
  } catch (error) {
    throw asError(error);
  }
}
