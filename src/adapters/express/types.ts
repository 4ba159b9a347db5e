/* eslint-disable @typescript-eslint/no-explicit-any -- Express's own defaults, which inference has to match */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { Response as CoreResponse, RouteParameters } from 'express-serve-static-core';
import type { Flat } from '../../core/model/infer';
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
  Request,
  (problem: Problem, req: Request, res: Response, next: NextFunction) => unknown,
  Declared,
  ErrorSchema
>;

interface WithDto<Dtos> {
  dto: Dtos;
  [key: string]: any;
}

interface Beside<Dtos> {
  dto?: Partial<Dtos> & Readonly<Record<string, unknown>>;
  [key: string]: any;
}

// Each route has `req` and `res` types of its own, and to compare those member by member is slow.
// So this has one member, and `CoreResponse` is the very interface that a router passes.
type AnyRequest = Pick<IncomingMessage, 'rawHeaders'>;

interface Checks<Dtos> {
  // The first signature lets a guard stand beside other middleware.
  // The compiler infers `req.dto` from the last.
  (req: AnyRequest, res: CoreResponse<any, Beside<Dtos>>, next: NextFunction): void;
  (req: IncomingMessage, res: CoreResponse<any, WithDto<Dtos>>, next: NextFunction): void;
}

/** Names the framework in the type of a handler's result. */
export interface OnExpress {
  readonly self: Response;
}

interface Handles extends Gives<unknown> {
  /** One middleware that holds this guard and its handler. What that returns is the response. */
  handle(
    handler: (
      input: GivenInput<this>,
      req: Request,
      res: Response,
    ) => Returned<DeclaredBy<this, 'own'>, DeclaredBy<this, 'defaults'>, OnExpress>,
  ): Guard<this['~dtos']>;
}

/** The middleware that `validate` returns. */
export type Guard<Dtos, Own = unknown, Defaults = unknown> = Checks<Dtos> &
  Gives<Dtos> &
  Responds<Own, Defaults> &
  Handles;

/** Makes a guard from a schema for the body, or from one for each source. */
export type Validate<Defaults = NoResponses> = <
  Spec extends AnySpec<Request>,
  Own extends Responses = NoResponses,
  ErrorSchema extends SourceSchema = SourceSchema,
>(
  spec: CheckedSpec<Spec, Request>,
  options?: ValidateOptions<Own, ErrorSchema>,
) => Guard<DtosOf<Spec>, Own, Defaults>;

/** The type of `dryRun`. Its middleware has none of Express's type parameters, so it decides none for a route. */
export type DryRun = (
  guard: Guard<any>,
  report: (report: DryRunReport, req: Request) => unknown,
) => (req: IncomingMessage, res: ServerResponse, next: NextFunction) => void;

/** An endpoint's function, for use in another file: `EndpointHandler<typeof guard>`. */
export interface EndpointHandler<G extends Gives<unknown>> {
  (
    input: EndpointInput<G>,
    req: Request,
    res: Response,
  ): Returned<DeclaredBy<G, 'own'>, DeclaredBy<G, 'defaults'>, OnExpress>;
  // For a test that calls a function which needs no more.
  (
    input: EndpointInput<G>,
    ...none: never[]
  ): Returned<DeclaredBy<G, 'own'>, DeclaredBy<G, 'defaults'>, OnExpress>;
}

/** A handler that stands behind a guard, for use in another file: `Handler<typeof guard>`. */
export type Handler<G extends Gives<unknown>, Params = Request['params']> = RequestHandler<
  Params,
  any,
  unknown,
  Request['query'],
  WithDto<G['~dtos']>
>;

/** A later guard's DTO replaces an earlier one's for the same source. */
type Stacked<Earlier, Later> = Flat<Omit<Earlier, keyof Later> & Later>;

type Step<Route extends string, Own extends object> = RequestHandler<
  RouteParameters<Route>,
  any,
  any,
  Request['query'],
  Own & Record<string, any>
>;

type Behind<Route extends string, Dtos, Own = unknown> = Step<Route, WithDto<Dtos> & Own>;

declare module 'express-serve-static-core' {
  /* eslint-disable @typescript-eslint/no-unused-vars -- a merged interface repeats its parameters */
  interface Request<P, ResBody, ReqBody, ReqQuery, LocalsObj> {
    /** The DTOs of the guards that the request has passed, by source. */
    dto: LocalsObj extends { dto: infer Dtos } ? Dtos : unknown;
  }
  /* eslint-enable @typescript-eslint/no-unused-vars */

  // Express infers one type of locals for a whole call. These overloads add up several.
  interface IRouterMatcher<T> {
    <Route extends string, A, B, C>(
      path: Route,
      a: Gives<A>,
      b: Gives<B>,
      c: Gives<C>,
      ...handlers: Behind<Route, Stacked<Stacked<A, B>, C>>[]
    ): T;
    <Route extends string, A, B>(
      path: Route,
      a: Gives<A>,
      b: Gives<B>,
      ...handlers: Behind<Route, Stacked<A, B>>[]
    ): T;
    <Route extends string, A, B>(
      path: Route,
      a: Gives<A>,
      between: Behind<Route, A>,
      b: Gives<B>,
      ...handlers: Behind<Route, Stacked<A, B>>[]
    ): T;
    <Route extends string, A, B, Own extends object = object>(
      path: Route,
      before: Step<Route, Own>,
      a: Gives<A>,
      b: Gives<B>,
      ...handlers: Behind<Route, Stacked<A, B>, Own>[]
    ): T;
    <Route extends string, A, Own extends object = Record<string, any>>(
      path: Route,
      before: Step<Route, Own> & (string extends keyof Own ? never : unknown),
      a: Gives<A>,
      ...handlers: Behind<Route, A, Own>[]
    ): T;
  }

  // On `app.route()`, Express's first overload infers nothing. This one goes before it.
  interface IRouterHandler<T, Route> {
    <
      P = RouteParameters<Route>,
      ResBody = any,
      ReqBody = any,
      ReqQuery = Query,
      Own extends Record<string, any> = Record<string, any>,
    >(
      ...handlers: RequestHandler<P, ResBody, ReqBody, ReqQuery, Own>[]
    ): T;
  }
}
