import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Context } from '../../../core/model/info';
import { isProblem } from '../../../core/request/http-problem';
import { isFetchResponse, isStream } from '../../../core/response/bodies';
import { MismatchError } from '../../../core/response/mismatch';
import { isReply } from '../../../core/response/reply';
import type { Responder } from '../../../core/response/responder';
import { isError, isThenable } from '../../../core/values/objects';
import { httpErrors } from '../libraries';
import type { Exchange } from '../request/exchange';
import { Chunks } from './chunks';
import { Lifetime } from './lifetime';
import { pipeResponse } from './pipe';
import { planResponse, type PlannedResponse } from './plan';
import { asError } from './rejection';
import type { Sender } from './sender';
import { Source } from './source';

/** One call of an endpoint's function, from its start until its response is on its way. */
export class EndpointCall {
  readonly lifetime: Lifetime;
  private source: Source | undefined;

  constructor(
    readonly exchange: Exchange,
    readonly sender: Sender,
    private readonly responder: Responder,
    private readonly context: Context | undefined,
  ) {
    this.lifetime = new Lifetime(exchange);
  }

  /** Calls the function, and sends its result, unless it has responded by itself. */
  async run(call: () => unknown): Promise<void> {
    this.sender.watch();
    try {
      let result = call();
      if (isThenable(result)) result = await result;
      const sending = this.finish(result);
      if (sending) await sending;
    } catch (error) {
      // An error handler that sets only a status would send the data.
      this.takeData(undefined);
      if (!this.lifetime.isAbort(error)) throw asError(error);
    }
  }

  private takeData(result: unknown): { readonly data: unknown } | undefined {
    return this.responder.isStrict ? this.sender.takeData?.(result) : undefined;
  }

  /** Before anything can go wrong, so that a stream is closed whatever is sent. */
  private own(result: unknown): void {
    const value = isReply(result) ? result.value : result;
    if (isError(result) || isProblem(value)) throw value;
    const stream = isFetchResponse(value) ? value.body : value;
    // `pipe` returns its target, such as `res`, which is not ours to close.
    if (isStream(stream) && !('write' in stream && !('read' in stream))) this.sourceOf(stream);
  }

  private sourceOf(stream: object): Source {
    if (this.source?.stream === stream) return this.source;
    const report = (error: unknown): void => this.sender.report(asError(error));
    return (this.source = new Source(stream, this.lifetime, report));
  }

  /** It gives a promise only if it has to wait. */
  private finish(returned: unknown): Promise<void> | undefined {
    this.own(returned);
    const left = this.takeData(returned);
    if (left) this.own(left.data);
    else if (this.sender.hasResponded(returned)) return undefined;
    const result = left ? left.data : returned;
    const planned = this.plan(result);
    if (planned instanceof Promise) return planned.then((each) => this.sender.send(each));
    if (planned.stream) return this.start(planned, this.sourceOf(planned.stream), result);
    this.sender.send(planned);
    return undefined;
  }

  /** Only JSON by a third-party schema gives a promise. */
  private plan(result: unknown): PlannedResponse | Promise<PlannedResponse> {
    const { res } = this.exchange;
    try {
      const response = this.responder.respond(result, this.context, this.sender.assignedStatus());
      return response instanceof Promise
        ? response.then((written) => planResponse(written, res)).catch(failToWrite)
        : planResponse(response, res);
    } catch (error) {
      return failToWrite(error);
    }
  }

  /** It waits for the first chunk, so that a stream that fails at once still gets an error's status. */
  private async start(first: PlannedResponse, source: Source, result: unknown): Promise<void> {
    if (this.exchange.req.method === 'HEAD') {
      pipeResponse(this, first, source);
      return;
    }
    const peeking = source.isGenerator ? source.peek() : source.peek().catch(failToWrite);
    // The first event may be hours away.
    const step = await (first.isLive ? Promise.race([peeking, nextTurn(undefined)]) : peeking);

    // A generator's code has only now begun to run. It may have set headers, or chosen another response.
    if (step?.done && source.isGenerator && this.hasOtherResponse(first, step.value)) {
      await this.finish(step.value);
      return;
    }
    const planned = source.isGenerator ? await this.plan(result) : first;
    if (!planned.stream || source.isClosed) {
      this.sender.send(planned);
      return;
    }
    const chunks = new Chunks(source, planned, this.context);
    if (step) await chunks.prepare().catch(failToWrite);
    pipeResponse(this, planned, source, chunks);
  }

  private hasOtherResponse({ status }: PlannedResponse, returned: unknown): boolean {
    const hasFailed = status < 300 && (this.sender.assignedStatus() ?? 0) >= 300;
    return hasFailed || isReply(returned) || this.sender.hasResponded(returned);
  }
}

function failToWrite(error: unknown): never {
  if (isProblem(error)) throw error;
  const { message, cause } =
    error instanceof MismatchError
      ? error
      : { message: 'The answer could not be written', cause: error };
  throw httpErrors()(500, message, { cause });
}
