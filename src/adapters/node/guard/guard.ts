import { DefinitionError } from '../../../core/issues/errors';
import { withCause } from '../../../core/issues/issue';
import { NO_CONTEXT } from '../../../core/model/run';
import { isProblem } from '../../../core/request/http-problem';
import type { Problem } from '../../../core/request/problem';
import type { Dictionary } from '../../../core/values/objects';
import { filesOf } from '../request/read-body';
import { EndpointCall } from '../send/endpoint';
import { checkHeaders, removeBodyHeaders } from '../send/headers';
import { lastFilterOf } from '../send/json-hooks';
import { withSignal, type Lifetime } from '../send/lifetime';
import { notify } from '../send/observer';
import { sendRejection, toHttpError, type Rejection } from '../send/rejection';
import { asError } from '../send/server-error';
import { Gate, type Pass, type Visit } from './gate';
import { settingsOf, type GuardOptions } from './options';
import { ENDPOINT, GATE } from './placed';
import { stack } from './stack';

/** One request, as an adapter hands it to a guard. */
export interface Call<Subject> extends Visit<Subject> {
  /** What an endpoint's function gets after its input. */
  readonly handlerArguments: readonly unknown[];
  /** What `onError` gets after the problem. `isLate` says that the response has ended. */
  readonly onErrorArguments: (isLate: boolean) => readonly unknown[];
  /** Replaces the request's `dto`, wherever the framework keeps it. */
  updateDto(update: (earlier: unknown) => unknown): void;
  /** For a request that has passed. What it gives is the guard's result. */
  next(): unknown;
}

/** Makes a framework's middleware of a guard. */
export type Adapter<Subject> = (guard: (call: Call<Subject>) => Promise<unknown>) => object;

type UserFunction = (...args: unknown[]) => unknown;

/** The middleware that `validate` returns, with `handle`. */
export function createGuard<Subject>(
  adapt: Adapter<Subject>,
  spec: unknown,
  defaults: GuardOptions<Subject, unknown> | undefined,
  options: GuardOptions<Subject, unknown> | undefined,
): object {
  const gate = new Gate<Subject>(spec, settingsOf(defaults, options), options?.responses);

  function middleware(handler?: UserFunction): object {
    const marks = { [GATE]: gate, [ENDPOINT]: handler !== undefined };
    function handle(given: unknown): object {
      if (typeof given !== 'function') throw new DefinitionError('handle() needs a function');
      gate.responder.verifyEndpoint();
      return middleware(given as UserFunction);
    }
    const guard = adapt((call) => runGuard(call, gate, handler));
    return Object.assign(guard, marks, { handle: Object.assign(handle, marks) });
  }

  return middleware();
}

async function runGuard<Subject>(
  call: Call<Subject>,
  gate: Gate<Subject>,
  handler: UserFunction | undefined,
): Promise<unknown> {
  const { exchange } = call;
  let held = filesOf(exchange.holder);
  held?.hold();
  try {
    const verdict = await gate.check(call);
    // A guard holds the files that it has read, and never those that a later one reads.
    held = filesOf(exchange.holder);
    if (!verdict) return undefined;
    if ('problem' in verdict) {
      await reject(verdict, gate, call);
      return undefined;
    }

    call.updateDto((earlier) => stack(earlier, gate, verdict.dtos));
    const proceed = (): unknown =>
      handler ? runEndpoint(call, gate, verdict, handler) : call.next();
    const { filter } = gate;
    return await (filter
      ? call.sender.interceptJson({ filter, context: verdict.context }, proceed)
      : proceed());
  } finally {
    held?.release();
  }
}

async function runEndpoint<Subject>(
  call: Call<Subject>,
  gate: Gate<Subject>,
  pass: Pass,
  handler: UserFunction,
): Promise<void> {
  const { exchange, sender } = call;
  // Its bytes would pass the filter of an earlier guard, so without a 2xx of its own it writes by that one's.
  const { responder } = gate.responder.hasSuccess ? gate : (lastFilterOf(exchange.res) ?? gate);
  const endpoint = new EndpointCall(exchange, sender, responder, pass.context, pass.lifetime);
  const input = inputOf(pass, gate, endpoint.lifetime);
  try {
    await endpoint.run(() => handler(input, ...call.handlerArguments));
  } catch (error) {
    if (!isProblem(error)) throw error;
    if (!sender.hasEnded()) {
      if (exchange.res?.headersSent) throw error;
      removeBodyHeaders(exchange.res);
    }
    await reject(gate.rejectionFor(error, call.subject), gate, call);
  }
}

/** What an endpoint's function gets first. A spread of frozen DTOs would take several times as long. */
function inputOf({ dtos, context }: Pass, { hiddenKeys }: Gate, lifetime: Lifetime): object {
  const input: Dictionary = {};
  for (const name of Object.keys(dtos)) input[name] = dtos[name];
  for (const key of hiddenKeys) input[key] = dtos[key];
  input.context = context ?? NO_CONTEXT;
  return withSignal(input, lifetime);
}

/** A logger that changes what it is given must not change the response. */
const copyOf = (problem: Problem): Problem => ({
  ...problem,
  ...(problem.errors && {
    errors: problem.errors.map((entry) => withCause({ ...entry }, entry.cause)),
  }),
});

async function reject<Subject>(
  rejection: Rejection,
  { settings: { onError, onReject } }: Gate<Subject>,
  { subject, sender, onErrorArguments }: Call<Subject>,
): Promise<void> {
  if (onReject) notify('onReject', () => onReject(copyOf(rejection.problem), subject));
  // A timeout may have responded. For an error now, Express would destroy the connection.
  const isLate = sender.hasEnded();
  try {
    if (onError === 'throw') throw toHttpError(rejection);
    if (typeof onError === 'function') {
      if (!isLate) sender.setHead(rejection.problem.status, checkHeaders(rejection.headers));
      await (onError as UserFunction)(rejection.problem, ...onErrorArguments(isLate));
    } else await sendRejection(rejection, sender);
  } catch (error) {
    if (!isLate) throw asError(error);
  }
}
