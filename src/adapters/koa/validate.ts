import type { Middleware, Next, ParameterizedContext } from 'koa';
import { MEDIA_TYPES } from '../../core/request/media-types';
import { PROBLEM_JSON } from '../../core/request/problem';
import type { SourceSchema } from '../../core/request/sources';
import type { NoResponses, Responses } from '../../core/response/responses';
import { asGuard, callEndpoint, type HttpResponse } from '../node/endpoint';
import { Gate } from '../node/gate';
import { settingsOf } from '../node/options';
import { filesOf } from '../node/read-body';
import {
  ownBodyOf,
  reject,
  rejectionFinder,
  type ProblemHandlerOptions,
  type Rejection,
} from '../node/refusal';
import { dtosFrom, stack } from '../node/stack';
import { KoaExchange } from './exchange';
import type { Guard, Validate, ValidateOptions } from './types';

/** A `validate` with the app's own defaults. A route's options beat them. */
export function createValidate<
  Defaults extends Responses = NoResponses,
  ErrorSchema extends SourceSchema = SourceSchema,
>(defaults?: ValidateOptions<Defaults, ErrorSchema>): Validate<Defaults> {
  return (spec, options) => {
    const settings = settingsOf(
      defaults as ValidateOptions | undefined,
      options as ValidateOptions | undefined,
    );
    const gate = new Gate<ParameterizedContext>(spec, settings, options?.responses);

    function guardWith(handler?: Respond) {
      async function guard(ctx: ParameterizedContext, next: Next): Promise<unknown> {
        const exchange = new KoaExchange(ctx);
        filesOf(exchange)?.hold();
        try {
          const verdict = await gate.check(exchange, ctx);
          if ('problem' in verdict) {
            await reject(
              verdict,
              settings.onError,
              (own) => own(verdict.problem, prepare(verdict, ctx)),
              () => respond(verdict, ctx),
            );
            return undefined;
          }
          // A test double may have none.
          const state = ((ctx as { state?: { dto?: unknown } }).state ??= {});
          state.dto = stack(state.dto, gate, verdict.dtos);
          if (!handler) return await next();
          const before: unknown = ctx.body;
          const hasResponded = (result: unknown): boolean =>
            result === ctx || ctx.body !== before || ctx.headerSent || ctx.respond === false;
          const sendable = await callEndpoint(
            gate,
            verdict,
            (input) => handler(input, ctx),
            hasResponded,
          );
          if (sendable) send(sendable, ctx);
          return undefined;
        } finally {
          filesOf(exchange)?.release();
        }
      }
      return asGuard(guard, gate, guardWith);
    }
    return guardWith() as never;
  };
}

type Respond = (input: object, ctx: ParameterizedContext) => unknown;

/**
 * Middleware that checks a request, and puts its DTOs in `ctx.state.dto`.
 *
 * @example
 * router.post('/users/:id', validate({ params: { id: t.int() }, body: User }), handler);
 */
export const validate: Validate = createValidate();

/** A guard's DTOs, typed, where inference cannot reach. It throws if the guard has not run. */
export const dtoOf = <Dtos>(ctx: { readonly state: object }, guard: Guard<Dtos>): Dtos =>
  dtosFrom(guard, (ctx.state as { dto?: unknown }).dto) as Dtos;

/** Middleware that sends later middleware's 4xx errors as problems. Mount it first. */
export function problemHandler<ErrorSchema extends SourceSchema = SourceSchema>(
  options?: ProblemHandlerOptions<ErrorSchema>,
): Middleware {
  const findRejection = rejectionFinder(options);
  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      const rejection = ctx.headerSent ? undefined : findRejection(error, ctx.req);
      if (!rejection) throw error;
      await respond(rejection, ctx);
    }
  };
}

function prepare(
  { problem, headers: { Vary, ...headers } }: Rejection,
  ctx: ParameterizedContext,
): ParameterizedContext {
  if (Vary) ctx.vary(Vary);
  ctx.set(headers);
  ctx.status = problem.status;
  return ctx;
}

async function respond(rejection: Rejection, ctx: ParameterizedContext): Promise<void> {
  const { problem, format } = rejection;
  const body = format ? await ownBodyOf(problem, format) : problem;
  // Koa 2 resets the type when the body is set, so the type goes last.
  prepare(rejection, ctx).body = body;
  ctx.set('Content-Type', format ? MEDIA_TYPES.json : PROBLEM_JSON);
}

function send({ status, headers, body }: HttpResponse, ctx: ParameterizedContext): void {
  // Setting the body changes the status and the type, so they go last.
  ctx.body = body ?? null;
  ctx.status = status;
  ctx.set(headers);
}
