import { inspect } from 'node:util';
import { isError, isThenable } from '../../../core/values/objects';

/** Calls a function of the user's that only watches. It is not awaited, and its failure is a process warning. */
export function notify(name: string, observe: () => unknown): void {
  const warn = (cause: unknown): void => {
    const reason = isError(cause) ? cause.message : inspect(cause);
    const warning = new Error(`${name} has failed: ${reason}`, { cause });
    process.emitWarning(Object.assign(warning, { name: 'StructgateWarning' }));
  };
  try {
    const result = observe();
    if (isThenable(result)) result.then(undefined, warn);
  } catch (error) {
    warn(error);
  }
}
