/**
 * Your own error codes, as keys:
 * `declare module 'structgate' { interface Codes { taken: true } }`
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users augment it
export interface Codes {}

/** The kind of an issue. */
// eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- it has keys once an app adds some
export type IssueCode = BuiltInCode | keyof Codes;

/** What a check says when it fails: a message, or a code of your own with a message to fall back on. */
export type CheckMessage = string | { readonly code: IssueCode; readonly message?: string };

export type BuiltInCode =
  | 'required'
  | 'type'
  | 'unknown_key'
  | 'conflict'
  | 'too_small'
  | 'too_big'
  | 'format'
  | 'pattern'
  | 'enum'
  | 'multiple_of'
  | 'duplicate'
  | 'union'
  | 'too_deep'
  | 'custom';

export type PathKey = string | number;

export type Params = Readonly<Record<string, unknown>>;

/** One thing that is wrong with an input. It never holds the input's value. */
export interface Issue {
  /** The keys and indexes that lead to the value, as the client spelled them. */
  readonly path: readonly PathKey[];
  readonly code: IssueCode;
  readonly message: string;
  /** The facts of the failed check, such as `{ min: 1 }`. */
  readonly params?: Params;
  /** For a third-party schema, that library's own issue. It is not enumerable, and may hold the value. */
  readonly cause?: unknown;
}

/** Gives an issue its `cause`, which is neither sent nor logged. */
export const withCause = <Target extends object>(issue: Target, cause: unknown): Target =>
  cause === undefined ? issue : Object.defineProperty(issue, 'cause', { value: cause });

/** An issue before it has a place and a language. */
export interface RawIssue {
  readonly code: BuiltInCode;
  /** The user's code, which the issue gets in place of `code`. */
  readonly ownCode?: IssueCode;
  readonly params?: Params;
  /** Which of the code's phrases fits. */
  readonly variant?: string;
  /** Facts for the message alone, worked out only if the issue is reported. */
  readonly hints?: () => Params;
  /** Those of the types that it is about, from the inside out. They come before the caller's. */
  readonly catalogues?: readonly object[];
  readonly cause?: unknown;
  /** The user's own message, which beats every catalogue, but for its entry for `ownCode`. */
  readonly message?: string;
}
