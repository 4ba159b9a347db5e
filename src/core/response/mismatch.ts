/** A handler's response that its route does not declare. The message has nothing of the value. */
export class MismatchError extends Error {
  /** The 500 takes over this cause, so there always is one. */
  constructor(message: string, cause: Error = new Error(message)) {
    super(message, { cause });
  }
}

export const mismatch = (status: number | string, reason: string): MismatchError =>
  new MismatchError(`The ${status} response ${reason}`);
