import type { IsProblem } from './http-problem';

/** What may stand under the key `auth`. `Subject` is Express's `req` or Koa's `ctx`. */
export interface AuthSource<User = unknown, Subject = unknown> {
  /** For the compiler alone. */
  '~auth'(subject: Subject): User;
}

/** What `optional()` gives. `Holder` is a `req` or a `ctx`, whatever its type arguments. */
export interface OptionalAuth<User, Subject = unknown, Holder = object> extends AuthSource<
  User | undefined,
  Subject
> {
  /** The user of this request, or undefined if it has not passed this source. */
  of(holder: Holder): User | undefined;
}

/** What `auth.bearer` and its siblings give. */
export interface Auth<User, Subject = unknown, Holder = object> extends AuthSource<User, Subject> {
  /** A source that also sends a 403, unless the test gives `true`. A type guard narrows the user. */
  require<Narrow extends User>(
    test: (user: User, subject: Subject) => user is Narrow,
  ): Auth<Narrow, Subject, Holder>;
  /** A source that also sends a 403, unless the test gives `true`. */
  require(
    test: (user: User, subject: Subject) => boolean | IsProblem | PromiseLike<boolean | IsProblem>,
  ): Auth<User, Subject, Holder>;
  /** A source that gives undefined where no credential was sent. A wrong one is still a 401. */
  optional(): OptionalAuth<User, Subject, Holder>;
  /** The user of this request, or undefined if it has not passed this source. */
  of(holder: Holder): User | undefined;
}

/** The options of `auth.bearer` and its siblings. */
export interface AuthOptions {
  /** The name of the security scheme in the OpenAPI document. */
  readonly name?: string;
  /** For the OpenAPI document. */
  readonly description?: string;
  /** For the header WWW-Authenticate. `api` by default. */
  readonly realm?: string;
  /** It is merged into the security scheme, as `{ bearerFormat: 'JWT' }`. */
  readonly scheme?: Readonly<Record<string, unknown>>;
}

/** What the function of `auth.basic` gets. */
export interface BasicCredentials {
  readonly username: string;
  readonly password: string;
}

/** Where `auth.apiKey` looks for the key. */
export type KeyPlace =
  | { readonly header: string; readonly cookie?: never }
  | { readonly cookie: string; readonly header?: never };

/** A falsy result is a 401, and an Error counts as thrown, so neither reaches a handler. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- what a function without a return gives
type Found<Result> = NoError<Exclude<Awaited<Result>, void | null | false | 0 | 0n | ''>>;

/** A user may have a name and a message, but has no stack. */
type NoError<Result> = Result extends Error
  ? 'stack' extends keyof Result
    ? never
    : Result
  : Result;

/** Each function gives the user, or anything falsy for a 401. It may be async. */
export interface AuthMakers<Subject, Holder> {
  /** For `Authorization: Bearer <token>`. */
  readonly bearer: <Result>(
    verify: (token: string, subject: Subject) => Result,
    options?: AuthOptions,
  ) => Auth<Found<Result>, Subject, Holder>;
  /** For `Authorization: Basic`, with a user name and a password. */
  readonly basic: <Result>(
    verify: (credentials: BasicCredentials, subject: Subject) => Result,
    options?: AuthOptions,
  ) => Auth<Found<Result>, Subject, Holder>;
  /** For a key in a header or a cookie. */
  readonly apiKey: <Result>(
    place: KeyPlace,
    verify: (key: string, subject: Subject) => Result,
    options?: AuthOptions,
  ) => Auth<Found<Result>, Subject, Holder>;
  /** For a user that other middleware has found, such as that of a session. */
  readonly custom: <Result>(
    find: (subject: Subject) => Result,
    options?: AuthOptions,
  ) => Auth<Found<Result>, Subject, Holder>;
}
