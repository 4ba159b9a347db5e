import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { ParameterizedContext } from 'koa';
import { getOwn, objectFrom, type Dictionary } from '../../core/values/objects';
import type { Exchange } from '../node/request/exchange';
import { cookiesIn, unquote } from '../node/request/head';

/** What parsers add to Koa's request, and hosts to Node's. */
interface Additions {
  headers?: IncomingHttpHeaders;
  params?: unknown;
  body?: unknown;
  rawBody?: unknown;
  file?: unknown;
  files?: unknown;
  query?: unknown;
  cookies?: unknown;
}

/** What Koa makes of `app.keys`. */
interface Keys {
  verify(data: string, signature: string): boolean;
}

export class KoaExchange implements Exchange {
  readonly req: IncomingMessage & Additions;
  readonly headers: IncomingHttpHeaders;
  readonly formsAreCutAt = 1000;
  readonly holder: Additions;

  constructor(private readonly ctx: ParameterizedContext) {
    // A test double may lack either.
    const { req = {}, request = {} } = ctx as { req?: Additions; request?: Additions };
    this.req = req as never;
    this.holder = request;
    this.headers = req.headers ?? request.headers ?? (ctx as Additions).headers ?? {};
  }

  get res(): ServerResponse | undefined {
    return this.ctx.res;
  }

  get params(): unknown {
    return (this.ctx as Additions).params;
  }

  get body(): unknown {
    const { body } = this.holder;
    return body === undefined ? this.req.body : body;
  }

  get rawBody(): unknown {
    return this.holder.rawBody ?? this.req.rawBody;
  }

  /** @koa/bodyparser sets `rawBody` whenever it runs, and to undefined if it has read nothing. */
  mayBeSkipped(): boolean {
    return 'rawBody' in this.holder && this.holder.rawBody === undefined;
  }

  routePath(): unknown {
    return (this.ctx as { routerPath?: unknown }).routerPath;
  }

  uploads(): unknown[] {
    return [this.holder.file, this.holder.files];
  }

  preset(source: 'query' | 'cookies'): unknown {
    return this.req[source] ?? this.holder[source] ?? (this.ctx as Additions)[source];
  }

  /** `ctx.cookies.get` would write to the response, and keep a RegExp for each name that a client makes up. */
  signedCookies(): Dictionary {
    const keys = (this.ctx as { cookies?: { keys?: Keys } }).cookies?.keys;
    if (!keys) throw new Error('signedCookies needs app.keys');
    const sent = cookiesIn(this.headers, unquote);
    return objectFrom(
      Object.entries(sent).filter(([name, value]) => {
        const signature = getOwn(sent, `${name}.sig`);
        return typeof signature === 'string' && keys.verify(`${name}=${String(value)}`, signature);
      }),
    );
  }

  markRead(text: string | undefined): void {
    this.holder.rawBody ??= text;
  }
}
