import type { GuardedSource } from '../core/request/sources';
import type { Responses } from '../core/response/responses';
import type { OperationOptions } from './types';

/** A route as its framework lists it, with the guards that a request to it passes, in order. */
export interface Route {
  /** In the router's own syntax. */
  readonly path: string | RegExp;
  /** In lower case. */
  readonly methods: readonly string[];
  readonly guards: readonly GuardFacts[];
}

/** What a guard takes and answers, as far as a document has to know. */
export interface GuardFacts {
  readonly sources: readonly GuardedSource[];
  readonly strict: boolean;
  /** The media types of the body. */
  readonly types: readonly string[];
  /** Whether `types` is the default, to which the app's own parser may add. */
  readonly takesParsed: boolean;
  /** The status for invalid input. */
  readonly status: number;
  /** Whether a refusal is a problem document. Only the app knows what its own function answers with. */
  readonly sendsProblems: boolean;
  /** Whether it checks a signature. */
  readonly verifies: boolean;
  readonly responses: Responses;
  readonly operation: OperationOptions | undefined;
}
