/** A handler's response that its route does not declare. The message has nothing of the value. */
export class MismatchError extends Error {}

export function mismatch(status: number | string, reason: string): MismatchError {
  const message = `The ${status} answer ${reason}`;
  return new MismatchError(message, { cause: new Error(message) });
}
