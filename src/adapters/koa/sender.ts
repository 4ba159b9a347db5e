import type { ParameterizedContext } from 'koa';
import type { Problem } from '../../core/request/problem';
import type { HttpResponse, Sender, Watch } from '../node/send/sender';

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

  watch(): Watch {
    const { ctx } = this;
    const before: unknown = ctx.body;
    return {
      hasResponded: (result) =>
        result === ctx || ctx.body !== before || ctx.headerSent || ctx.respond === false,
      takeData(result) {
        const { body: data, status } = ctx as { body: unknown; status: number };
        // It may have filled an object that middleware has left there.
        const isItsResult = data !== before || result === ctx;
        if (!isItsResult || ctx.respond === false || !isSentAsJson(data)) return undefined;
        // With a JSON type, Koa 3 would turn no body into the text null.
        ctx.remove('Content-Type');
        ctx.body = undefined;
        ctx.status = status;
        // Setting a body sets 200.
        return { data, status: status === 200 ? undefined : status };
      },
    };
  }
}

/** Koa sends text, bytes and streams as they are. */
function isSentAsJson(body: unknown): boolean {
  if (body === undefined || body === null || typeof body === 'string') return false;
  const { pipe, pipeTo, arrayBuffer } = body as Record<string, unknown>;
  return (
    !Buffer.isBuffer(body) &&
    [pipe, pipeTo, arrayBuffer].every((method) => typeof method !== 'function')
  );
}
