import { type Issue, type IssueCode, type Params, withCause } from '../issues/issue';
import { fieldOf, pointerOf } from '../issues/path';

/** The parts of a request that an error can be in. */
export const REQUEST_PARTS = ['params', 'query', 'headers', 'cookies', 'body'] as const;

export type RequestPart = (typeof REQUEST_PARTS)[number];

/** One entry of a problem's `errors`. */
export interface ProblemIssue {
  readonly in: RequestPart;
  /** As `items[1].quantity`, or `''` for the source as a whole. */
  readonly field: string;
  /** As `#/items/1/quantity`. */
  readonly pointer: string;
  readonly code: IssueCode;
  readonly message: string;
  readonly params?: Params;
  /** For a third-party schema, that library's own issue. It is not enumerable, and is never sent. */
  readonly cause?: unknown;
}

/** An RFC 9457 problem document. */
export interface Problem {
  readonly type: string;
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  /** Absent where the request could not be read at all. */
  readonly errors?: readonly ProblemIssue[];
  /** Present where checking stopped at `maxErrors`. */
  readonly truncated?: true;
}

/** The type of the value `Problem`. */
export interface ProblemResponse {
  /** For the compiler alone. */
  readonly '~problemResponse': true;
}

export const PROBLEM_RESPONSE = Symbol.for('structgate.problemResponse');

/** In `responses`: this status, in the guard's error format. Send it with `problem`. */
export const Problem = { [PROBLEM_RESPONSE]: true } as unknown as ProblemResponse;

export const PROBLEM_JSON = 'application/problem+json';

/** The status phrases of RFC 9110 and its companions. */
const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  407: 'Proxy Authentication Required',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  411: 'Length Required',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  417: 'Expectation Failed',
  421: 'Misdirected Request',
  422: 'Unprocessable Content',
  423: 'Locked',
  424: 'Failed Dependency',
  425: 'Too Early',
  426: 'Upgrade Required',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  431: 'Request Header Fields Too Large',
  451: 'Unavailable For Legal Reasons',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
  505: 'HTTP Version Not Supported',
  506: 'Variant Also Negotiates',
  507: 'Insufficient Storage',
  508: 'Loop Detected',
  511: 'Network Authentication Required',
};

export const titleOf = (status: number): string =>
  TITLES[status] ?? (status < 500 ? 'Client Error' : 'Server Error');

export const isErrorStatus = (status: unknown): status is number =>
  typeof status === 'number' && Number.isInteger(status) && status >= 400 && status < 600;

export const isClientStatus = (status: unknown): status is number =>
  isErrorStatus(status) && status < 500;

export const problemOf = (status: number, detail: string): Problem => ({
  type: 'about:blank',
  title: titleOf(status),
  status,
  detail,
});

/** From issues whose paths start with their source. */
export function problemFromIssues(
  status: number,
  issues: readonly Issue[],
  truncated: boolean,
): Problem {
  const count = `${truncated ? 'at least ' : ''}${issues.length} ${issues.length === 1 ? 'error' : 'errors'}`;
  return {
    ...problemOf(status, `The request has ${count}.`),
    errors: issues.map(toProblemIssue),
    ...(truncated && { truncated }),
  };
}

function toProblemIssue(issue: Issue): ProblemIssue {
  const {
    path: [source, ...path],
    ...rest
  } = issue;
  const part = (source === 'signedCookies' ? 'cookies' : source) as RequestPart;
  return withCause(
    { in: part, field: fieldOf(path), pointer: pointerOf(path), ...rest },
    issue.cause,
  );
}

/** Why a request cannot be read. It is the client's fault, and `message` quotes none of its input. */
export class RejectionError extends Error {
  constructor(
    readonly status: 400 | 403 | 413 | 415,
    detail: string,
  ) {
    super(detail);
  }
}
