import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream';
import type { ErrorRequestHandler, NextFunction, Request, Response } from 'express';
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
import { ExpressExchange } from './exchange';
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
    const gate = new Gate<Request>(spec, settings, options?.responses);

    function guardWith(handler?: Respond) {
      // It never rejects: on Express 4, that would end the process.
      async function guard(req: Request, res: Response, next: NextFunction): Promise<void> {
        const exchange = new ExpressExchange(req, res);
        filesOf(exchange)?.hold();
        try {
          const verdict = await gate.check(exchange, req);
          if ('problem' in verdict) {
            await reject(
              verdict,
              settings.onError,
              (own) => own(verdict.problem, req, prepare(verdict, res), next),
              () => respond(verdict, res),
            );
            return;
          }
          // A test double may have none.
          const locals = ((res as Partial<Response>).locals ??= {}) as { dto?: unknown };
          req.dto = locals.dto = stack(locals.dto, gate, verdict.dtos);
          if (handler) {
            const hasResponded = (result: unknown): boolean => result === res || res.headersSent;
            const sendable = await callEndpoint(
              gate,
              verdict,
              (input) => handler(input, req, res),
              hasResponded,
            );
            if (sendable) send(sendable, res, next);
            return;
          }
        } catch (error) {
          next(error);
          return;
        } finally {
          filesOf(exchange)?.release();
        }
        next();
      }
      return asGuard(guard, gate, guardWith);
    }
    return guardWith() as never;
  };
}

type Respond = (input: object, req: Request, res: Response) => unknown;

/**
 * Middleware that checks a request, and puts its DTOs in `req.dto`.
 *
 * @example
 * app.post('/users/:id', validate({ params: { id: t.int() }, body: User }), handler);
 */
export const validate: Validate = createValidate();

/** A guard's DTOs, typed, where inference cannot reach. It throws if the guard has not run. */
export const dtoOf = <Dtos>(req: IncomingMessage, guard: Guard<Dtos>): Dtos =>
  dtosFrom(guard, (req as Request).dto) as Dtos;

/** Error middleware that sends other middleware's 4xx errors as problems. Mount it last. */
export function problemHandler<ErrorSchema extends SourceSchema = SourceSchema>(
  options?: ProblemHandlerOptions<ErrorSchema>,
): ErrorRequestHandler {
  const findRejection = rejectionFinder(options);
  return (error, req, res, next) => {
    const rejection = res.headersSent ? undefined : findRejection(error, req);
    if (rejection) respond(rejection, res).catch(next);
    else next(error);
  };
}

function prepare({ problem, headers: { Vary, ...headers } }: Rejection, res: Response): Response {
  if (Vary) res.vary(Vary);
  return res.status(problem.status).set(headers);
}

async function respond(rejection: Rejection, res: Response): Promise<void> {
  const { problem, format } = rejection;
  const body = format ? await ownBodyOf(problem, format) : Buffer.from(JSON.stringify(problem));
  // Given a string, Express would add a charset to the type.
  prepare(rejection, res)
    .setHeader('Content-Type', format ? MEDIA_TYPES.json : PROBLEM_JSON)
    .send(body);
}

function send({ status, headers, body }: HttpResponse, res: Response, next: NextFunction): void {
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
  res.status(status);
  if (body === undefined) res.end();
  else if (Buffer.isBuffer(body)) res.send(body);
  // A client that leaves early is no error.
  else {
    pipeline(
      body,
      res,
      (error) => error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && next(error),
    );
  }
}
