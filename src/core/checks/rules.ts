import { DefinitionError, expectOptions } from '../issues/errors';
import type { CheckMessage, IssueCode, Params, PathKey, RawIssue } from '../issues/issue';
import type { Rule, UserFunction } from '../model/definition';
import { FAIL, type RuleIssue, type Run } from '../model/run';
import { isArray, isPlainObject, isRecord, isThenable } from '../values/objects';

/** What a rule returns: only `true` passes, and a string fails with that message. */
export type Verdict = boolean | string;

/** One issue of those that `fail` reports. */
export interface Complaint {
  readonly code?: IssueCode;
  readonly message?: string;
  readonly params?: Params;
  /** Below the rule's own place. */
  readonly path?: readonly PathKey[];
}

const COMPLAINTS = Symbol.for('structgate.complaints');

/** What `fail` returns. */
export interface Failure {
  readonly [COMPLAINTS]: readonly Complaint[];
}

/** For a rule or a transform to return: it fails with these issues. */
export function fail(first: Complaint = {}, ...more: Complaint[]): Failure {
  const complaints = [first, ...more].map((complaint) => {
    expectOptions('fail', complaint, ['code', 'message', 'params', 'path']);
    const { code, message, params = {}, path = [] } = complaint;
    const isPath =
      isArray(path) && path.every((key) => typeof key === 'string' || Number.isInteger(key));
    if (!isText(code) || !isText(message) || !isPlainObject(params) || !isPath) {
      throw new DefinitionError(
        'fail() takes strings as code and message, an object as params, and a list of keys as path',
      );
    }
    // An issue's params are frozen.
    return { ...complaint, params: complaint.params && { ...params } };
  });
  return { [COMPLAINTS]: complaints };
}

export const functionMistake = (given: unknown, method: string): string | undefined =>
  typeof given === 'function' ? undefined : `needs a function in ${method}()`;

/** Tells a message from the options or the function that may stand in its place. */
export const isMessage = (given: unknown): given is CheckMessage =>
  typeof given === 'string' || (isRecord(given) && 'code' in given);

/** A message as the part of an issue that it decides. */
export const wordingOf = (
  message: CheckMessage | Partial<Complaint> | undefined,
): Pick<RawIssue, 'ownCode' | 'message'> =>
  typeof message === 'object'
    ? {
        ownCode: (message as Complaint | null)?.code,
        message: (message as Complaint | null)?.message,
      }
    : { message };

const isText = (given: unknown): boolean => given === undefined || typeof given === 'string';

export function messageMistake(given: unknown): string | undefined {
  const { ownCode, message } = wordingOf(given as CheckMessage);
  const isSound = isText(given) || (ownCode && isText(ownCode) && isText(message));
  return isSound ? undefined : 'has a message that is not a string or { code, message }';
}

/** An arrow function with one plain parameter cannot see `info`, which is slow to make. */
const callerOf = (rule: UserFunction): ((value: unknown, run: Run) => unknown) =>
  typeof rule === 'function' && /^(?:\w+|\(\w+\)) ?=>/.test(String(rule))
    ? (value) => (rule as (value: unknown) => unknown)(value)
    : (value, run) => rule(value, run.info());

export function userCheck(check: UserFunction, message: CheckMessage | undefined): Rule<unknown> {
  const call = callerOf(check);
  return {
    mistake: functionMistake(check, 'check') ?? messageMistake(message),
    apply: (value, run) => (run.report(ruleIssuesOf(call(value, run), message)) ? value : FAIL),
  };
}

export const asyncCheck = (
  check: UserFunction,
  message: CheckMessage | undefined,
): Rule<unknown> => ({
  isAsync: true,
  mistake: functionMistake(check, 'checkAsync') ?? messageMistake(message),
  apply(value, run) {
    const info = run.info();
    run.defer({ judge: async () => ruleIssuesOf(await check(value, info), message) });
    return value;
  },
});

export function transform(map: UserFunction): Rule<unknown> {
  const call = callerOf(map);
  return {
    transforms: true,
    mistake: functionMistake(map, 'transform'),
    apply: (value, run) => unlessFailure(rejectPromise(call(value, run), 'transform'), run),
  };
}

/** What a function of the user's has made, unless that is from `fail`. */
export function unlessFailure(result: unknown, run: Run): unknown {
  if (typeof result !== 'object' || result === null || !(COMPLAINTS in result)) return result;
  run.report(ruleIssuesOf(result, undefined));
  return FAIL;
}

/** Undefined for a rule that passes. */
export function ruleIssuesOf(
  verdict: unknown,
  message: CheckMessage | undefined,
): RuleIssue[] | undefined {
  if (verdict === true) return undefined;
  const defaults = wordingOf(message);
  const complaints =
    verdict === false || verdict === ''
      ? [{}]
      : typeof verdict === 'string'
        ? [{ message: verdict }]
        : (verdict as Partial<Failure> | null | undefined)?.[COMPLAINTS];
  if (complaints) {
    return complaints.map(
      ({ code = defaults.ownCode, message: own, params, path = [] }: Complaint) => ({
        issue: {
          code: 'custom',
          ownCode: code,
          message: own ?? (code === defaults.ownCode ? defaults.message : undefined),
          params,
        },
        path,
      }),
    );
  }
  rejectPromise(verdict, 'check');
  const returned = verdict === null ? 'null' : typeof verdict;
  throw new DefinitionError(`A rule must return true, false or a message, not ${returned}`);
}

/** Tells whether a result is a promise. Nobody will await it, and an unhandled rejection would end the process. */
export function dropIfPromise(result: unknown): result is PromiseLike<unknown> {
  if (!isThenable(result)) return false;
  result.then(undefined, () => undefined);
  return true;
}

export function rejectPromise(result: unknown, step: string): unknown {
  if (!dropIfPromise(result)) return result;
  throw new DefinitionError(`A ${step} returned a promise; only checkAsync may be asynchronous`);
}
