import type { Readable } from 'node:stream';
import type { ParameterizedContext } from 'koa';
import type { Problem } from '../../core/request/problem';
import { isBlob, isFetchResponse, isNodeStream } from '../../core/response/bodies';
import { appendHeaders, type HeaderLines } from '../node/send/headers';
import type { JsonHook } from '../node/send/json-hooks';
import type { HttpResponse, Sender } from '../node/send/sender';
import { ownProblems } from './bodies';
import { JsonBody } from './json-body';

type KoaResponse = Pick<
  ParameterizedContext,
  'body' | 'status' | 'set' | 'remove' | 'vary' | 'append' | 'headerSent'
> & { _explicitStatus?: boolean };

/** Koa's status for a response that nobody has given one. */
const DEFAULT_STATUS = 404;

export class KoaSender implements Sender {
  private readonly response: KoaResponse;
  private bodyBefore: unknown;
  private statusBefore: number | undefined;
  private reported: unknown;

  constructor(private readonly ctx: ParameterizedContext) {
    // Each member of `ctx` only passes on to its response, and slowly. A test double may have none.
    const { response } = ctx as Partial<ParameterizedContext>;
    this.response = response?.ctx === ctx ? response : ctx;
  }

  hasEnded(): boolean {
    return (this.ctx as Partial<ParameterizedContext>).res?.writableEnded === true;
  }

  send({ status, headers, type, body, isLive }: HttpResponse): void {
    const { response } = this;
    const others = headers && appendHeaders(response, headers);
    if (type === undefined) {
      // With a JSON type, Koa 3 would turn no body into the text null.
      response.remove('Content-Type');
      response.body = null;
      response.status = status;
    } else {
      // Before the body, or Koa would work out a status and a type of its own.
      response.status = status;
      response.set('Content-Type', type);
      if (!Buffer.isBuffer(body)) this.prepareStream(isLive);
      response.body = body;
    }
    if (others) response.set(others);
  }

  private prepareStream(isLive = false): void {
    const { ctx } = this;
    // koa-compress would collect the events.
    if (isLive) ctx.compress = false;
    // Koa reports a client that leaves in the middle of a stream. That is no error.
    const onError = ctx.onerror.bind(ctx);
    ctx.onerror = (error: (Error & { code?: string }) | undefined) => {
      const hasLeft = error?.code === 'ERR_STREAM_PREMATURE_CLOSE' || error === ctx.socket.errored;
      if (error && !hasLeft && error !== this.reported) onError(error);
    };
  }

  setHead(status: number, headers: HeaderLines): void {
    const { ctx } = this;
    ctx.set(appendHeaders(ctx, headers));
    ctx.status = status;
  }

  sendProblem(body: Problem | Buffer, type: string): void {
    // The code that was going to respond by itself has failed.
    if (this.ctx.respond === false) this.ctx.respond = true;
    ownProblems.add(body);
    // Koa 2 resets the type when the body is set, so the type goes last.
    this.ctx.body = body;
    this.ctx.set('Content-Type', type);
  }

  report(error: unknown): void {
    this.reported = error;
    this.ctx.app.context.onerror.call(this.ctx, error as Error);
  }

  interceptJson(hook: JsonHook, proceed: () => unknown): Promise<void> {
    return JsonBody.intercept(this.ctx, this.response, hook, proceed);
  }

  watch(): void {
    this.bodyBefore = this.response.body;
    this.statusBefore = this.explicitStatus();
  }

  hasResponded(result: unknown): boolean {
    const { ctx, response } = this;
    return (
      result === ctx ||
      response.body !== this.bodyBefore ||
      response.headerSent ||
      ctx.respond === false
    );
  }

  assignedStatus(): number | undefined {
    const status = this.explicitStatus();
    return status === this.statusBefore ? undefined : status;
  }

  /** Only a private flag tells a 404 that was assigned from the default. */
  private explicitStatus(): number | undefined {
    const { status, _explicitStatus: isExplicit } = this.response;
    return status !== DEFAULT_STATUS || isExplicit ? status : undefined;
  }

  leftData(result: unknown): { data: unknown } | undefined {
    const { ctx } = this;
    const { body: data, status } = ctx as { body: unknown; status: number };
    // It may have filled an object that middleware has left there.
    const isItsResult = data !== this.bodyBefore || result === ctx;
    if (!isItsResult || ctx.respond === false || !mayHoldData(data)) return undefined;
    // Setting a body sets 200.
    if (status === 200) this.statusBefore = status;
    return { data };
  }

  dropData(): void {
    const { ctx } = this;
    const { status } = ctx;
    ctx.remove('Content-Type');
    ctx.body = undefined;
    ctx.status = status;
  }
}

/** Koa sends text and bytes as they are. A stream's first object would end the process. */
function mayHoldData(body: unknown): boolean {
  if (isNodeStream(body)) return (body as Partial<Readable>).readableObjectMode !== false;
  const isRaw =
    typeof body === 'string' || Buffer.isBuffer(body) || isBlob(body) || isFetchResponse(body);
  return body !== undefined && body !== null && !isRaw;
}
