import { DefinitionError, expectOptions } from '../issues/errors';
import { pointerOf } from '../issues/path';
import { hasBrand, isArray, isPlainObject } from '../values/objects';
import { isErrorStatus, type Problem, type ProblemIssue, REQUEST_PARTS, titleOf } from './problem';

/** Headers to send, by name. A list is sent as several lines. */
export type ResponseHeaders = Readonly<Record<string, string | number | readonly string[]>>;

type GivenIssue = Pick<ProblemIssue, 'field' | 'message'> &
  Partial<Pick<ProblemIssue, 'in' | 'code' | 'params'>>;

/** The options of `problem`. */
export interface ProblemOptions {
  /** The invalid fields. `in` is `'body'` and `code` is `'custom'` by default. */
  readonly errors?: readonly GivenIssue[] | undefined;
  readonly headers?: ResponseHeaders | undefined;
  /** A URI that names the kind of problem. `about:blank` by default. */
  readonly type?: string | undefined;
  /** The phrase of the status by default. */
  readonly title?: string | undefined;
  /** More members of the document, such as `{ balance: 30 }`. They are sent as JSON. */
  readonly extensions?: object | undefined;
}

/** The mark of what `problem` gives. A bare Error would not do: any row with a name and a message is one. */
export interface IsProblem {
  /** For the compiler alone. */
  readonly '~problem': true;
}

/** What `problem` gives. It has the members of an http-errors error. */
export interface HttpProblem extends Error, IsProblem {
  readonly status: number;
  readonly statusCode: number;
  readonly expose: boolean;
  readonly problem: Problem;
  readonly headers: ResponseHeaders;
}

const PROBLEM = Symbol.for('structgate.problem');

export const isProblem = (value: unknown): value is HttpProblem => hasBrand(value, PROBLEM);

/**
 * A rejection with a 4xx or a 5xx status, in the format of a validation error. Throw it or return it.
 *
 * @example
 * throw problem(409, 'This address has an account.', { errors: [{ field: 'email', message: 'is taken' }] });
 */
export function problem(
  status: number,
  detail: string = `${titleOf(status)}.`,
  options: ProblemOptions = {},
): HttpProblem {
  if (!isErrorStatus(status) || typeof detail !== 'string') {
    throw new DefinitionError('problem() takes a status from 400 to 599, and a text as its detail');
  }
  expectOptions('problem', options, ['errors', 'headers', 'type', 'title', 'extensions']);
  const { errors, headers = {}, type = 'about:blank', title = titleOf(status) } = options;
  if (errors !== undefined && !(isArray(errors) && errors.every(isIssue))) {
    throw new DefinitionError(
      `Each of a problem's errors needs a field and a message, and may be in ${REQUEST_PARTS.join(', ')}`,
    );
  }
  const document = {
    type,
    title,
    status,
    detail,
    ...(errors && { errors: errors.map(complete) }),
    ...(options.extensions !== undefined && checkExtensions(options.extensions)),
  };
  const members = { status, statusCode: status, expose: true, problem: document, headers };
  const error = Object.assign(new Error(detail), members);
  return Object.defineProperty(error, PROBLEM, { value: true }) as HttpProblem;
}

/** Those of RFC 9457, and those of a guard's own problems. */
const STANDARD_MEMBERS = ['type', 'title', 'status', 'detail', 'instance', 'errors', 'truncated'];

function checkExtensions(extensions: object): object {
  // A DTO would be spread with its secrets, and a row with its internals.
  if (!isPlainObject(extensions) || 'toJSON' in extensions) {
    throw new DefinitionError("A problem's extensions must be a plain object, with no toJSON");
  }
  const taken = STANDARD_MEMBERS.find((name) => Object.hasOwn(extensions, name));
  if (taken) throw new DefinitionError(`${taken} is a standard member, and cannot be an extension`);
  try {
    JSON.stringify(extensions);
  } catch {
    throw new DefinitionError("A problem's extensions must be JSON, with no bigint and no cycle");
  }
  return extensions;
}

function isIssue(given: unknown): boolean {
  const { in: part = 'body', field, message } = (given ?? {}) as Partial<GivenIssue>;
  return typeof field === 'string' && typeof message === 'string' && REQUEST_PARTS.includes(part);
}

const complete = ({ field, message, params, ...given }: GivenIssue): ProblemIssue => ({
  in: given.in ?? 'body',
  field,
  pointer: pointerOf(field.match(/[^.[\]]+/g) ?? []),
  code: given.code ?? 'custom',
  message,
  ...(params && { params }),
});
