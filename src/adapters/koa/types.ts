import type { DefaultContext, DefaultState, Middleware, Next, ParameterizedContext } from 'koa';
import type { Problem } from '../../core/request/problem';
import type { AnySpec, CheckedSpec, DtosOf, SourceSchema } from '../../core/request/sources';
import type {
  DeclaredBy,
  EndpointInput,
  GivenInput,
  Gives,
  Responds,
  Returned,
} from '../../core/response/endpoint';
import type { AnyErrorSchema } from '../../core/response/error-body';
import type { NoResponses, Responses } from '../../core/response/responses';
import type { DryRunReport } from '../node/dry-run/report';
import type { GuardOptions } from '../node/guard/options';

/** The options of `validate`. */
export type ValidateOptions<Declared = Responses, ErrorSchema = AnyErrorSchema> = GuardOptions<
  ParameterizedContext,
  (problem: Problem, ctx: ParameterizedContext) => unknown,
  Declared,
  ErrorSchema
>;

interface Beside<Dtos> {
  dto?: Partial<Dtos> & Readonly<Record<string, unknown>>;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only any takes every interface
  [key: string]: any;
}

interface Checks<Dtos> {
  // The first signature lets a guard stand beside other middleware.
  // The compiler infers `ctx.state.dto` from the last.
  (ctx: ParameterizedContext<Beside<Dtos>, unknown>, next: Next): Promise<void>;
  // eslint-disable-next-line @typescript-eslint/unified-signatures
  (ctx: ParameterizedContext<{ dto: Dtos }>, next: Next): Promise<void>;
}

/** `ctx`, whatever its state. */
type OwnContext = Pick<ParameterizedContext, 'req' | 'res' | 'app'>;

/** Names the framework in the type of a handler's result. */
export interface OnKoa {
  readonly self: OwnContext;
}

interface Handles extends Gives<unknown> {
  /** One middleware that holds this guard and its handler. What that returns is the response. */
  handle(
    handler: (
      input: GivenInput<this>,
      ctx: ParameterizedContext,
    ) => Returned<DeclaredBy<this, 'own'>, DeclaredBy<this, 'defaults'>, OnKoa>,
  ): Endpoint<this['~dtos']>;
}

/** A method's parameters are compared both ways, so a guard can still be assigned to an endpoint. */
interface WithoutState {
  call(ctx: OwnContext, next: Next): Promise<void>;
}

/** The middleware that `handle` returns. It needs no state, so it fits a router of any. */
export type Endpoint<Dtos> = WithoutState['call'] & Guard<Dtos>;

/** The middleware that `validate` returns. */
export type Guard<Dtos, Own = unknown, Defaults = unknown> = Checks<Dtos> &
  Gives<Dtos> &
  Responds<Own, Defaults> &
  Handles;

/** Makes a guard from a schema for the body, or from one for each source. */
export type Validate<Defaults = NoResponses> = <
  Spec extends AnySpec<ParameterizedContext>,
  Own extends Responses = NoResponses,
  ErrorSchema extends SourceSchema = SourceSchema,
>(
  spec: CheckedSpec<Spec, ParameterizedContext>,
  options?: ValidateOptions<Own, ErrorSchema>,
) => Guard<DtosOf<Spec>, Own, Defaults>;

/** The type of `dryRun`. Its middleware has no state, so it decides none for a route. */
export type DryRun = (
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the DTOs are both taken and given, so only any fits every guard
  guard: Guard<any>,
  report: (report: DryRunReport, ctx: ParameterizedContext) => unknown,
) => (ctx: OwnContext, next: Next) => Promise<void>;

/** An endpoint's function, for use in another file: `EndpointHandler<typeof guard>`. */
export interface EndpointHandler<G extends Gives<unknown>> {
  (
    input: EndpointInput<G>,
    ctx: ParameterizedContext,
  ): Returned<DeclaredBy<G, 'own'>, DeclaredBy<G, 'defaults'>, OnKoa>;
  // For a test that calls a function which needs no more.
  (
    input: EndpointInput<G>,
    ...none: never[]
  ): Returned<DeclaredBy<G, 'own'>, DeclaredBy<G, 'defaults'>, OnKoa>;
}

/** A handler that stands behind a guard, for use in another file: `Handler<typeof guard>`. */
export type Handler<
  G extends Gives<unknown>,
  State = DefaultState,
  Context = DefaultContext,
> = Middleware<State & { dto: G['~dtos'] }, Context, unknown>;
