import type { IncomingMessage } from 'node:http';
import type { ErrorRequestHandler, NextFunction, Request, Response } from 'express';
import type { AuthMakers } from '../../core/request/auth';
import type { SourceSchema } from '../../core/request/sources';
import type { NoResponses, Responses } from '../../core/response/responses';
import { authMakers } from '../node/auth/makers';
import { createDryRun } from '../node/dry-run/dry-run';
import { createGuard, type Adapter } from '../node/guard/guard';
import { dtosFrom } from '../node/guard/stack';
import { loaderMaker, type LoaderMaker } from '../node/loaders/loader';
import { ErrorResponder, type ProblemHandlerOptions } from '../node/send/problem-handler';
import { ExpressExchange } from './exchange';
import { ExpressSender } from './sender';
import type { DryRun, Guard, Validate, ValidateOptions } from './types';

const adapt: Adapter<Request> = (run) =>
  async function guard(req: Request, res: Response, next: NextFunction): Promise<void> {
    const hasPassed = await run({
      subject: req,
      exchange: new ExpressExchange(req, res),
      sender: new ExpressSender(res, next),
      handlerArguments: [req, res],
      onErrorArguments: (isLate) => [req, res, isLate ? () => undefined : next],
      updateDto(update) {
        // A test double may have none.
        const locals = ((res as Partial<Response>).locals ??= {}) as { dto?: unknown };
        req.dto = locals.dto = update(locals.dto);
      },
      next: () => true,
      // On Express 4, a guard that rejects would end the process.
    }).catch((error: unknown) => {
      next(error);
    });
    if (hasPassed === true) next();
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
 * Middleware that checks a request, and puts its DTOs in `req.dto`.
 *
 * @example
 * app.post('/users/:id', validate({ params: { id: t.int() }, body: User }), handler);
 */
export const validate: Validate = createValidate();

/**
 * Makes the `auth` source of a guard.
 *
 * @example
 * validate({ auth: auth.bearer((token) => users.findByToken(token)), body: NewPost });
 */
export const auth: AuthMakers<Request, IncomingMessage> = authMakers();

/**
 * Makes a value from checked parts of a request. It stands in a spec under a key of your choice.
 *
 * @example
 * const post = loader({ params: { id: t.int() } }, ({ params }) => posts.get(params.id) ?? problem(404));
 * app.get('/posts/:id', validate({ post }).handle(({ post }) => post));
 */
export const loader: LoaderMaker<Request> = loaderMaker();

/**
 * Middleware that reports what a guard would reject or drop. It changes neither the request nor the response.
 *
 * @example
 * app.post('/users', express.json(), dryRun(validate(NewUser), (report) => log.warn(report)), handler);
 */
export const dryRun: DryRun = (guard, report) => createDryRun(adapt, guard, report) as never;

/** A guard's DTOs, typed, where inference cannot reach. It throws if the guard has not run. */
export const dtoOf = <Dtos>(req: IncomingMessage, guard: Guard<Dtos>): Dtos =>
  dtosFrom(guard, (req as Request).dto) as Dtos;

/** Error middleware that sends 4xx errors as problems, and with `onServerError` all others too. Mount it last. */
export function problemHandler<ErrorSchema extends SourceSchema = SourceSchema>(
  options?: ProblemHandlerOptions<ErrorSchema, Request>,
): ErrorRequestHandler {
  const responder = new ErrorResponder(options);
  return (error, req, res, next) => {
    const call = { subject: req, req, res, sender: new ExpressSender(res, next) };
    const sending =
      res.headersSent && !res.writableEnded ? undefined : responder.respond(error, call);
    if (sending) sending.catch(next);
    else next(error);
  };
}
