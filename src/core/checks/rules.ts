import { DefinitionError } from '../issues/errors';
import type { Fault } from '../issues/issue';
import type { Rule, UserFunction } from '../model/definition';
import { isThenable } from '../values/objects';

/** What a rule returns: only `true` passes, and a string fails with that message. */
export type Verdict = boolean | string;

export const functionMistake = (given: unknown, method: string): string | undefined =>
  typeof given === 'function' ? undefined : `needs a function in ${method}()`;

export const messageMistake = (message: unknown): string | undefined =>
  message === undefined || typeof message === 'string'
    ? undefined
    : 'has a message that is not a string';

export const userCheck = (check: UserFunction, message: string | undefined): Rule<unknown> => ({
  mistake: functionMistake(check, 'check') ?? messageMistake(message),
  apply(value, run) {
    const fault = faultOf(check(value, run.info()), message);
    return fault ? run.fail(fault) : value;
  },
});

export const asyncCheck = (check: UserFunction, message: string | undefined): Rule<unknown> => ({
  isAsync: true,
  mistake: functionMistake(check, 'checkAsync') ?? messageMistake(message),
  apply(value, run) {
    const info = run.info();
    run.defer({ judge: async () => faultOf(await check(value, info), message) });
    return value;
  },
});

export const transform = (map: UserFunction): Rule<unknown> => ({
  transforms: true,
  mistake: functionMistake(map, 'transform'),
  apply: (value, run) => refusePromise(map(value, run.info()), 'transform'),
});

export function faultOf(verdict: unknown, message: string | undefined): Fault | undefined {
  if (verdict === true) return undefined;
  if (verdict === false || verdict === '') return { code: 'custom', message };
  if (typeof verdict === 'string') return { code: 'custom', message: verdict };
  refusePromise(verdict, 'check');
  const returned = verdict === null ? 'null' : typeof verdict;
  throw new DefinitionError(`A rule must return true, false or a message, not ${returned}`);
}

export function refusePromise(result: unknown, step: string): unknown {
  if (!isThenable(result)) return result;
  // Nobody will await it, and an unhandled rejection would end the process.
  result.then(undefined, () => undefined);
  throw new DefinitionError(`A ${step} returned a promise; only checkAsync may be asynchronous`);
}
