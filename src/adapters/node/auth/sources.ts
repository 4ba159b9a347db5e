import { DefinitionError } from '../../../core/issues/errors';
import { FROM_OTHER_COPY } from '../../../core/model/copies';
import { type HttpProblem, isProblem, problem } from '../../../core/request/http-problem';
import { hasBrand, INSPECT, isError } from '../../../core/values/objects';
import type { AuthFacts, SecurityScheme } from '../../../openapi/route';
import { httpErrors } from '../libraries';
import type { Exchange } from '../request/exchange';
import { ServerFailure, unlessError } from '../send/server-error';
import type { Finder, Lack } from './credentials';

type Reason = Lack | 'forbidden';

/** One way to sign in. */
export interface Method {
  /** What a request needs, for messages. */
  readonly label: string;
  /** Without it, `verify` looks for the user itself. */
  readonly find?: Finder;
  readonly verify: (...args: unknown[]) => unknown;
  /** The value of WWW-Authenticate. */
  readonly challenge?: (reason: Reason) => string | undefined;
  readonly scheme: SecurityScheme;
}

type Outcome = { readonly user: unknown } | Reason;

const AUTH = Symbol.for('structgate.auth');

/** By request, the challenge of its last source, for a 401 that the app's own code sends. */
const challenges = new WeakMap<object, () => Record<string, string>>();

export const challengeFor = (subject: object): Record<string, string> | undefined =>
  challenges.get(subject)?.();

/** What stands under the key `auth`. */
export abstract class AuthCheck {
  readonly [AUTH] = true;
  /** By Express's `req` or Koa's `ctx`. */
  protected readonly users = new WeakMap<object, unknown>();

  constructor(
    readonly method: Method,
    readonly facts: AuthFacts,
  ) {}

  /** It rejects with whatever the user's functions throw. */
  abstract judge(exchange: Exchange, subject: object): Promise<Outcome>;

  /** The user. It rejects with a problem, or else with a `ServerFailure`. No message quotes the credential. */
  async authenticate(exchange: Exchange, subject: object): Promise<{ readonly user: unknown }> {
    let reason: Reason = 'invalid';
    challenges.set(subject, () => this.headersFor(reason));
    let outcome: Outcome;
    try {
      outcome = await this.judge(exchange, subject);
    } catch (error) {
      throw isProblem(error) ? error : new ServerFailure(authFailure(error));
    }
    if (typeof outcome === 'string') throw this.problemFor(outcome);
    // Nothing was wrong with a credential that has passed.
    reason = 'missing';
    return outcome;
  }

  private headersFor(reason: Reason): Record<string, string> {
    const challenge = this.method.challenge?.(reason);
    return challenge ? { 'WWW-Authenticate': challenge } : {};
  }

  of(subject: object): unknown {
    return this.users.get(subject);
  }

  require(test: unknown): AuthCheck {
    if (typeof test !== 'function') throw new DefinitionError('require() needs a function');
    if (this.facts.isOptional) throw new DefinitionError('Call require() before optional()');
    return new WithTest(this, test as Method['verify']);
  }

  optional(): AuthCheck {
    return new Optional(this);
  }

  private problemFor(reason: Reason): HttpProblem {
    const needs = `The request needs ${this.method.label}.`;
    const details = {
      missing: needs,
      otherScheme: needs,
      repeated: `The header is repeated. ${needs}`,
      malformed: `The credential is malformed. ${needs}`,
      invalid: 'The credential is not valid.',
      forbidden: 'The user is not allowed to do this.',
    };
    const headers = this.headersFor(reason);
    return problem(reason === 'forbidden' ? 403 : 401, details[reason], { headers });
  }
}

/** What a maker gives. Its function runs at most once for a request. */
export class SignIn extends AuthCheck {
  private readonly outcomes = new WeakMap<object, Promise<Outcome>>();

  constructor(method: Method) {
    super(method, { scheme: method.scheme, isOptional: false, mayForbid: false });
  }

  judge(exchange: Exchange, subject: object): Promise<Outcome> {
    const outcome = this.outcomes.get(subject) ?? this.verify(exchange, subject);
    this.outcomes.set(subject, outcome);
    return outcome;
  }

  private async verify(exchange: Exchange, subject: object): Promise<Outcome> {
    const { find, verify } = this.method;
    const found = find?.(exchange);
    if (typeof found === 'string') return found;
    const user = unlessError(await (found ? verify(found.credential, subject) : verify(subject)));
    if (!user) return found ? 'invalid' : 'missing';
    this.users.set(subject, user);
    return { user };
  }
}

/** Its test runs for each guard, since the params may differ from one to the next. */
class WithTest extends AuthCheck {
  constructor(
    private readonly base: AuthCheck,
    private readonly test: Method['verify'],
  ) {
    super(base.method, { ...base.facts, mayForbid: true });
  }

  async judge(exchange: Exchange, subject: object): Promise<Outcome> {
    const { base, test, users } = this;
    users.delete(subject);
    const outcome = await base.judge(exchange, subject);
    if (typeof outcome === 'string') return outcome;
    if (unlessError(await test(outcome.user, subject)) !== true) return 'forbidden';
    users.set(subject, outcome.user);
    return outcome;
  }
}

class Optional extends AuthCheck {
  constructor(private readonly base: AuthCheck) {
    super(base.method, { ...base.facts, isOptional: true });
  }

  async judge(exchange: Exchange, subject: object): Promise<Outcome> {
    const outcome = await this.base.judge(exchange, subject);
    return outcome === 'missing' ? { user: undefined } : outcome;
  }

  override of(subject: object): unknown {
    return this.base.of(subject);
  }
}

/** It throws for anything else, undefined too, which would leave a route open. */
export function authCheckOf(source: unknown): AuthCheck {
  if (source instanceof AuthCheck) return source;
  throw new DefinitionError(
    hasBrand(source, AUTH)
      ? `auth ${FROM_OTHER_COPY}`
      : 'auth must come from auth.bearer(), auth.basic(), auth.apiKey() or auth.custom(). For a body with a field named auth, use t.object({ auth })',
  );
}

/** The 500 for what a source's function has thrown. Its message may quote the credential, so that stays in `cause`. */
function authFailure(cause: unknown): Error {
  const kind = isError(cause) ? ` (${cause.name})` : '';
  const error = httpErrors()(
    500,
    `An auth function has failed${kind}. Its error is the cause of this one`,
  );
  // Express 5 logs an error with all its members.
  return Object.defineProperties(error, {
    cause: { value: cause },
    [INSPECT]: { value: () => error.stack },
  });
}
