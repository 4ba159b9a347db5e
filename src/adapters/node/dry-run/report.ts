import { inspect } from 'node:util';
import { en } from '../../../core/locales/en';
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

/** It has no `cause`. The built-in messages quote no value, but the user's and a third party's may. */
export function reportedIssue(entry: DryRunIssue, mask: Mask): DryRunIssue {
  const { code, pointer, message, params } = entry;
  if (code !== 'custom' && Object.hasOwn(en, code)) return { ...entry };
  const path = pointer
    .split('/')
    .slice(1)
    .map((token) => decodeURIComponent(token).replaceAll('~1', '/').replaceAll('~0', '~'));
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

/** What was thrown may quote a value, so it is only the `cause`, which no log prints. */
export function failureOf(thrown: unknown, mask: Mask): Error {
  const failure = new Error(mask.apply(isError(thrown) ? thrown.message : 'The check has failed'));
  return Object.defineProperties(failure, {
    cause: { value: (isError(thrown) && thrown.cause) || thrown },
    [INSPECT]: { value: () => `Error: ${failure.message}` },
    toJSON: { value: () => ({ message: failure.message }) },
  });
}
