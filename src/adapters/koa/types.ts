import type { DefaultContext, DefaultState, Middleware, Next, ParameterizedContext } from 'koa';
import type { Schema } from '../../core/model/infer';
import type { Problem } from '../../core/request/problem';
import type { DtosOf, OnlySources, Sources } from '../../core/request/sources';
import type { StandardSchema } from '../../core/schema/standard';
import type { Gives, GuardOptions } from '../node/options';

/** The options of `validate`. */
export type ValidateOptions = GuardOptions<
  ParameterizedContext,
  (problem: Problem, ctx: ParameterizedContext) => unknown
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

/** The middleware that `validate` returns. */
export type Guard<Dtos> = Checks<Dtos> & Gives<Dtos>;

/** Makes a guard from a schema for the body, or from one for each source. */
export type Validate = <Spec extends Schema | StandardSchema | Sources>(
  spec: Spec & OnlySources<Spec>,
  options?: ValidateOptions,
) => Guard<DtosOf<Spec>>;

/** A handler that stands behind a guard, for use in another file: `Handler<typeof guard>`. */
export type Handler<
  G extends Gives<unknown>,
  State = DefaultState,
  Context = DefaultContext,
> = Middleware<State & { dto: G['~dtos'] }, Context, unknown>;
