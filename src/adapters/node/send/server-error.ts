import { isProblem } from '../../../core/request/http-problem';
import { MismatchError } from '../../../core/response/mismatch';
import { isError } from '../../../core/values/objects';
import { httpErrors } from '../libraries';

/** Whatever was thrown, as a 500. The frameworks take `undefined`, and Express `'route'`, for no error. */
export const toServerError = (cause: unknown, what = 'The request could not be checked'): Error =>
  httpErrors()(500, `${what}${cause instanceof Error ? `: ${cause.message}` : ''}`, { cause });

/** Throws the 500 for a response that could not be written. */
export function failToWrite(error: unknown): never {
  if (isProblem(error)) throw error;
  const { message, cause } =
    error instanceof MismatchError
      ? error
      : { message: 'The response could not be written', cause: error };
  throw httpErrors()(500, message, { cause });
}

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
