import { inspect } from 'node:util';
import { DefinitionError } from '../../../core/issues/errors';
import { keysInPointer } from '../../../core/issues/path';
import type { ProblemIssue, RequestPart } from '../../../core/request/problem';
import { INSPECT, isError, objectFrom } from '../../../core/values/objects';
import type { Mask } from './mask';

/** What a guard would have done with a request or its response. It holds none of their values. */
export interface DryRunReport {
  readonly stage: 'request' | 'response';
  /** That of the rejection that the guard would send, if any; or that of the response. */
  readonly status?: number;
  /** The entries that the problem would have. For a response, its mismatches. */
  readonly errors: readonly DryRunIssue[];
  /** The keys that the DTO or the filtered response would lack, up to `maxErrors`. */
  readonly dropped: readonly DroppedKey[];
  /** Present where the check itself could not be made. */
  readonly failure?: Error;
}

/** One entry of a report's `errors`. */
export interface DryRunIssue extends Omit<ProblemIssue, 'in' | 'cause'> {
  readonly in: RequestPart | 'response';
}

/** One entry of a report's `dropped`. */
export interface DroppedKey {
  readonly in: 'query' | 'body' | 'response';
  /** As `items[1].note`. */
  readonly field: string;
}

export const hasNews = ({ stage, status, errors, dropped, failure }: DryRunReport): boolean =>
  errors.length + dropped.length > 0 || !!failure || (stage === 'request' && status !== undefined);

/** For an entry that the user or a third party has worded. It may quote a value, and so may its `cause`. */
export function maskedIssue(entry: DryRunIssue, mask: Mask): DryRunIssue {
  const { pointer, message, params } = entry;
  const path = keysInPointer(pointer).map(decodeURIComponent);
  const masked = (value: unknown): unknown => {
    const text =
      typeof value === 'string' ? value : inspect(value, { depth: 8, breakLength: Infinity });
    const result = mask.apply(text, path);
    return result === text ? value : result;
  };
  return {
    ...entry,
    message: mask.apply(message, path),
    ...(params && {
      params: objectFrom(Object.entries(params).map(([name, value]) => [name, masked(value)])),
    }),
  };
}

/** What the user's code has thrown may quote any value, so that is only the `cause`. */
export function failureOf(cause: unknown, isOurs: boolean): Error {
  const kind = isError(cause) ? ` (${cause.name})` : '';
  const failure = new Error(
    isError(cause) && (isOurs || cause instanceof DefinitionError)
      ? `The check could not be made: ${cause.message}`
      : `A rule, a schema or another function of yours has failed${kind}. Its error is the cause of this one`,
  );
  // So a log of the report shows the message, and no more.
  return Object.defineProperties(failure, {
    cause: { value: cause },
    [INSPECT]: { value: () => `Error: ${failure.message}` },
    toJSON: { value: () => ({ message: failure.message }) },
  });
}
