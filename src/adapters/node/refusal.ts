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

export const toHttpError = ({ problem, headers }: Refusal): ProblemError =>
  Object.assign(httpErrors()(problem.status, problem.detail), { problem, headers });

/** Whatever was thrown, as a 500. Express would take `undefined` or `'route'` for no error at all. */
export const toServerError = (cause: unknown): Error =>
  httpErrors()(
    500,
    `The request could not be checked${cause instanceof Error ? `: ${cause.message}` : ''}`,
    { cause },
  );
