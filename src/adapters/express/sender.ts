import type { NextFunction, Response } from 'express';
import type { Problem } from '../../core/request/problem';
import { appendHeaders, type HeaderLines } from '../node/send/headers';
import type { JsonHook } from '../node/send/json-hooks';
import type { HttpResponse, Sender } from '../node/send/sender';
import { JsonMethods } from './json-methods';

export class ExpressSender implements Sender {
  private statusBefore: number | undefined;

  constructor(
    private res: Response,
    readonly report: NextFunction,
  ) {}

  hasEnded(): boolean {
    return this.res.writableEnded;
  }

  send({ status, headers, type, body, isLive }: HttpResponse): void {
    const { res } = this;
    const others = headers && appendHeaders(res, headers);
    // `res.set` would add a charset.
    if (type !== undefined) res.setHeader('Content-Type', type);
    for (const [name, value] of Object.entries(others ?? {})) res.setHeader(name, value);
    res.status(status);
    if (body === undefined) this.endEmpty();
    else if (Buffer.isBuffer(body)) res.send(body);
    // As for a Buffer, Express then responds with a 304.
    else if (!isLive && this.request?.fresh) res.send();
    else {
      body.pipe(res);
      // The package compression adds this method.
      if (isLive) body.on('data', () => (res as { flush?(): void }).flush?.());
    }
  }

  /** A test double may have none. */
  private get request(): Response['req'] | undefined {
    return this.res.req;
  }

  /** With a length that was set for another body, the client would wait for that. */
  private endEmpty(): void {
    const { res, request } = this;
    if (request && request.method !== 'HEAD' && res.hasHeader('Content-Length')) {
      if ([204, 304].includes(res.statusCode)) res.removeHeader('Content-Length');
      else res.setHeader('Content-Length', 0);
    }
    res.end();
  }

  setHead(status: number, headers: HeaderLines): void {
    const others = appendHeaders(this.res, headers);
    // A test double may give another object for the next call.
    this.res = this.res.status(status).set(others);
  }

  sendProblem(body: Problem | Buffer, type: string): void {
    // Given a string, Express would add a charset to the type.
    const bytes = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body));
    this.res.setHeader('Content-Type', type).send(bytes);
  }

  interceptJson(hook: JsonHook, proceed: () => unknown): unknown {
    JsonMethods.add(this.res, hook, this.report);
    return proceed();
  }

  watch(): void {
    this.statusBefore = this.ownStatus();
  }

  hasResponded(result: unknown): boolean {
    return result === this.res || this.res.headersSent;
  }

  assignedStatus(): number | undefined {
    const status = this.ownStatus();
    return status === this.statusBefore ? undefined : status;
  }

  /** The default, 200, is on the prototype. */
  private ownStatus(): number | undefined {
    return Object.hasOwn(this.res, 'statusCode') ? this.res.statusCode : undefined;
  }
}
