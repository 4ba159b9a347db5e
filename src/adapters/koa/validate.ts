import type { Middleware, Next, ParameterizedContext } from 'koa';
import type { AuthMakers } from '../../core/request/auth';
import type { SourceSchema } from '../../core/request/sources';
import type { NoResponses, Responses } from '../../core/response/responses';
import { authMakers } from '../node/auth/makers';
import { createDryRun } from '../node/dry-run/dry-run';
import { createGuard, type Adapter } from '../node/guard/guard';
import { dtosFrom } from '../node/guard/stack';
import { loaderMaker, type LoaderMaker } from '../node/loaders/loader';
import { ErrorResponder, type ProblemHandlerOptions } from '../node/send/problem-handler';
import { KoaExchange } from './exchange';
import { KoaSender } from './sender';
import type { DryRun, Guard, Validate, ValidateOptions } from './types';

const adapt: Adapter<ParameterizedContext> = (run) =>
  function guard(ctx: ParameterizedContext, next: Next): Promise<unknown> {
    return run({
      subject: ctx,
      exchange: new KoaExchange(ctx),
      sender: new KoaSender(ctx),
      handlerArguments: [ctx],
      onErrorArguments: () => [ctx],
      updateDto(update) {
        // A test double may have none.
        const state = ((ctx as { state?: { dto?: unknown } }).state ??= {});
        state.dto = update(state.dto);
      },
      next,
    });
  };

/** A `validate` with the app's own defaults. A route's options beat them. */
export function createValidate<
  Defaults extends Responses = NoResponses,
  ErrorSchema extends SourceSchema = SourceSchema,
>(defaults?: ValidateOptions<Defaults, ErrorSchema>): Validate<Defaults> {
  return (spec, options) =>
    createGuard(adapt, spec, defaults as ValidateOptions, options as ValidateOptions) as never;
}

/**
 * Middleware that checks a request, and puts its DTOs in `ctx.state.dto`.
 *
 * @example
 * router.post('/users/:id', validate({ params: { id: t.int() }, body: User }), handler);
 */
export const validate: Validate = createValidate();

/**
 * Makes the `auth` source of a guard.
 *
 * @example
 * validate({ auth: auth.bearer((token) => users.findByToken(token)), body: NewPost });
 */
export const auth: AuthMakers<
  ParameterizedContext,
  Pick<ParameterizedContext, 'req' | 'res'>
> = authMakers();

/**
 * Makes a value from checked parts of a request. It stands in a spec under a key of your choice.
 *
 * @example
 * const post = loader({ params: { id: t.int() } }, ({ params }) => posts.get(params.id) ?? problem(404));
 * router.get('/posts/:id', validate({ post }).handle(({ post }) => post));
 */
export const loader: LoaderMaker<ParameterizedContext> = loaderMaker();

/**
 * Middleware that reports what a guard would reject or drop. It changes neither the request nor the response.
 *
 * @example
 * router.post('/users', bodyParser(), dryRun(validate(NewUser), (report) => log.warn(report)), handler);
 */
export const dryRun: DryRun = (guard, report) => createDryRun(adapt, guard, report) as never;

/** A guard's DTOs, typed, where inference cannot reach. It throws if the guard has not run. */
export const dtoOf = <Dtos>(ctx: { readonly state: object }, guard: Guard<Dtos>): Dtos =>
  dtosFrom(guard, (ctx.state as { dto?: unknown }).dto) as Dtos;

/** Middleware that sends 4xx errors as problems, and with `onServerError` all others too. Mount it first. */
export function problemHandler<ErrorSchema extends SourceSchema = SourceSchema>(
  options?: ProblemHandlerOptions<ErrorSchema, ParameterizedContext>,
): Middleware {
  const responder = new ErrorResponder(options);
  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      const call = { subject: ctx, req: ctx.req, res: ctx.res, sender: new KoaSender(ctx) };
      const sending = ctx.headerSent ? undefined : responder.respond(error, call);
      if (!sending) throw error;
      await sending;
    }
  };
}
