import type { ParameterizedContext } from 'koa';
import type { Problem } from '../../core/request/problem';
import type { HttpResponse, Sender } from '../node/send/sender';

export class KoaSender implements Sender {
  constructor(private readonly ctx: ParameterizedContext) {}

  send({ status, headers, body }: HttpResponse): void {
    const { ctx } = this;
    // Setting the body changes the status and the type, so they go last.
    ctx.body = body ?? null;
    ctx.status = status;
    ctx.set(headers);
  }

  setHead(status: number, { Vary, ...headers }: Readonly<Record<string, string>>): void {
    const { ctx } = this;
    if (Vary) ctx.vary(Vary);
    ctx.set(headers);
    ctx.status = status;
  }

  sendProblem(body: Problem | Buffer, type: string): void {
    // Koa 2 resets the type when the body is set, so the type goes last.
    this.ctx.body = body;
    this.ctx.set('Content-Type', type);
  }

  watch(): (result: unknown) => boolean {
    const { ctx } = this;
    const before: unknown = ctx.body;
    return (result) =>
      result === ctx || ctx.body !== before || ctx.headerSent || ctx.respond === false;
  }
}
