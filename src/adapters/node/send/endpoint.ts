import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../../../core/model/info';
import { isProblem } from '../../../core/request/http-problem';
import {
  isFetchResponse,
  isNodeStream,
  isStream,
  isWebStream,
} from '../../../core/response/bodies';
import { isReply } from '../../../core/response/reply';
import type { Responder } from '../../../core/response/responder';
import { isError, isThenable } from '../../../core/values/objects';
import type { Exchange } from '../request/exchange';
import { Chunks } from './chunks';
import { Lifetime } from './lifetime';
import { pipeResponse } from './pipe';
import { planAsSet, planAsText, planResponse, type PlannedResponse } from './plan';
import { ResponseStream } from './response-stream';
import type { Sender } from './sender';
import { asError, failToWrite } from './server-error';

/** HEAD waits this long for the first chunk of a stream. Then the stream counts as idle, and as sound. */
const HEAD_WAIT_MS = 1000;

/** One call of an endpoint's function, from its start until its response is on its way. */
export class EndpointCall {
  private source: ResponseStream | undefined;

  constructor(
    readonly exchange: Exchange,
    readonly sender: Sender,
    private readonly responder: Responder,
    private readonly context: Context | undefined,
    readonly lifetime = new Lifetime(exchange),
  ) {}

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
      const left = this.leftData(undefined);
      if (isStream(left?.data)) this.sourceOf(left.data);
      if (left) this.sender.dropData?.();
      if (!this.lifetime.isAbort(error)) throw asError(error);
    }
  }

  private leftData(result: unknown): { readonly data: unknown } | undefined {
    return this.responder.isStrict ? this.sender.leftData?.(result) : undefined;
  }

  /** Before anything can go wrong, so that a stream is closed whatever is sent. */
  private own(result: unknown): void {
    const value = isReply(result) ? result.value : result;
    if (isError(result) || isProblem(value)) throw value;
    const stream = isFetchResponse(value) ? value.body : value;
    // `pipe` returns its target, such as `res`, which is not ours to close.
    if (isStream(stream) && !('write' in stream && !('read' in stream))) this.sourceOf(stream);
  }

  private sourceOf(stream: object): ResponseStream {
    if (this.source?.stream === stream) return this.source;
    const report = (error: unknown): void => this.sender.report(asError(error));
    return (this.source = new ResponseStream(stream, this.lifetime, report));
  }

  /** It gives a promise only if it has to wait. */
  private finish(returned: unknown): Promise<void> | undefined {
    this.own(returned);
    const left = this.leftData(returned);
    if (left) return this.takeOver(left.data);
    return this.sender.hasResponded(returned) ? undefined : this.respond(returned);
  }

  /** For what the function has left to the framework. A stream stays there until ours replaces it, or Koa 3 would destroy it. */
  private takeOver(data: unknown): Promise<void> | undefined {
    const { sender, responder, exchange } = this;
    const isPipeable = isNodeStream(data) || isWebStream(data);
    if (!isPipeable) sender.dropData?.();
    this.own(data);
    if (!isPipeable || responder.takesItems(sender.assignedStatus())) return this.respond(data);
    return this.start(planAsSet(data as object, exchange.res), this.sourceOf(data as object), data);
  }

  private respond(result: unknown): Promise<void> | undefined {
    this.source?.startWrapper();
    const planned = this.plan(result);
    if (planned instanceof Promise) return planned.then((each) => this.send(each));
    if (planned.stream) return this.start(planned, this.sourceOf(planned.stream), result);
    this.sender.send(planned);
    return undefined;
  }

  /** After a wait, in which a timeout may have responded. */
  private send(planned: PlannedResponse): void {
    if (!this.sender.hasEnded()) this.sender.send(planned);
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
  private async start(
    first: PlannedResponse,
    source: ResponseStream,
    result: unknown,
  ): Promise<void> {
    const isHead = this.exchange.req.method === 'HEAD';
    const peeking = source.isGenerator ? source.peek() : source.peek().catch(failToWrite);
    // The first event may be hours away.
    const patience = first.isLive
      ? nextTurn(undefined)
      : isHead && sleep(HEAD_WAIT_MS, undefined, { ref: false });
    const step = await (patience ? Promise.race([peeking, patience]) : peeking);

    // A generator's code has only now begun to run. It may have set headers, or chosen another response.
    if (step?.done && source.isGenerator && this.hasOtherResponse(first, step.value)) {
      await this.finish(step.value);
      return;
    }
    const planned = source.isGenerator ? await this.plan(result) : first;
    if (!planned.stream || source.isClosed) {
      this.send(planned);
      return;
    }
    const chunks = new Chunks(source, planned, this.context);
    if (step) await chunks.prepare().catch(failToWrite);
    if (this.sender.hasEnded()) return;
    const head = typeof step?.value === 'string' && !step.done ? planAsText(planned) : planned;
    pipeResponse(this, head, source, isHead ? undefined : chunks);
  }

  private hasOtherResponse({ status }: PlannedResponse, returned: unknown): boolean {
    const hasFailed = status < 300 && (this.sender.assignedStatus() ?? 0) >= 300;
    return hasFailed || isReply(returned) || this.sender.hasResponded(returned);
  }
}
