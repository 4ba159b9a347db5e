import type { GuardedSource } from '../core/request/sources';
import type { Responses } from '../core/response/responses';
import type { OperationOptions } from './types';

/** A route as its framework lists it. */
export interface Route {
  /** In the router's own syntax. */
  readonly path: string | RegExp;
  /** In lower case. */
  readonly methods: readonly string[];
  /** Whether a final slash counts. */
  readonly isStrict: boolean;
  /** Those that a request to it passes, in order. */
  readonly guards: readonly PlacedGuard[];
  /** Without one, it holds only guards, and passes the request on to later routes. */
  readonly hasHandler: boolean;
  /** Whether it would take a URL's path. */
  readonly matches: (path: string) => boolean;
  /** Its router runs only one of the routes that match a request. */
  readonly isExclusive?: boolean;
  /** The hosts that its router is limited to. */
  readonly host?: unknown;
  /** Why the router may run it without a guard that was mounted for it. */
  readonly skipsGuard?: string | undefined;
}

export interface PlacedGuard extends GuardFacts {
  /** It stands on the route itself. */
  readonly isOwn: boolean;
  /** The params that it can see. Undefined where that cannot be known. */
  readonly params: readonly string[] | undefined;
  /** Where it stands on another route, whose params may have other names. */
  readonly from?: Route;
  /** Whether it runs for a URL's path. Undefined where it runs for every request to the route. */
  readonly covers?: (path: string) => boolean;
}

/** What a guard takes and sends, as far as a document has to know. */
export interface GuardFacts {
  readonly sources: readonly GuardedSource[];
  readonly auth: AuthFacts | undefined;
  readonly strict: boolean;
  /** The media types of the body. */
  readonly types: readonly string[];
  /** Whether `types` is the default, to which the app's own parser may add. */
  readonly takesParsed: boolean;
  /** The status for invalid input. */
  readonly status: number;
  /** A rejection's body: a problem document, or the app's own format. Only the app knows what its own function sends. */
  readonly rejection: 'problem' | GuardedSource | undefined;
  /** It stands for a loader of the guard after it. Its `responses` are the problems that it may give. */
  readonly isLoader: boolean;
  /** Whether it has a handler, through `handle`. */
  readonly isEndpoint: boolean;
  readonly hasOwnResponses: boolean;
  /** The option `filterResponses`. */
  readonly filtersResponses: boolean;
  /** Whether it checks a signature. */
  readonly verifies: boolean;
  readonly responses: Responses;
  readonly operation: OperationOptions | false | undefined;
}

export interface AuthFacts {
  readonly scheme: SecurityScheme;
  readonly isOptional: boolean;
  /** Whether it has a `require`. */
  readonly mayForbid: boolean;
}

export interface SecurityScheme {
  readonly name: string;
  /** Whether the user has chosen the name. */
  readonly isNamed: boolean;
  /** Undefined for an `auth.custom` that has no `scheme`. */
  readonly object: Readonly<Record<string, unknown>> | undefined;
}

/** In lower case. Koa's router lists HEAD beside every GET, and Express does not. */
export const ownMethods = ({ methods }: Route): readonly string[] =>
  methods.filter((method) => !(method === 'head' && methods.includes('get')));

export const takesAnyMethod = ({ methods }: Route): boolean =>
  ['get', 'post', 'put', 'patch', 'delete', 'options', 'trace'].every((method) =>
    methods.includes(method),
  );
