import type { IncomingHttpHeaders } from 'node:http';
import type { Request, Response } from 'express';
import { objectFrom, type Dictionary } from '../../core/values/objects';
import type { Exchange } from '../node/request/exchange';
import { isStream } from '../node/request/stream';

/** What parsers and hosts add to a request. */
interface Additions {
  headers?: IncomingHttpHeaders;
  body?: unknown;
  /** Set by Express 4's parsers once they have read the body. */
  _body?: boolean;
  rawBody?: unknown;
  file?: unknown;
  files?: unknown;
  query?: unknown;
  cookies?: unknown;
  secret?: unknown;
  signedCookies?: Dictionary;
  route?: { path?: unknown };
  app?: object;
}

/** A test double may have no app. */
export const isExpress4 = (app: object | undefined): boolean =>
  (app as { lazyrouter?: unknown } | undefined)?.lazyrouter !== undefined;

export class ExpressExchange implements Exchange {
  readonly headers: IncomingHttpHeaders;
  readonly holder: Additions;

  constructor(
    readonly req: Request,
    readonly res: Response,
  ) {
    this.holder = req as Additions;
    this.headers = this.holder.headers ?? {};
  }

  get params(): unknown {
    return this.req.params;
  }

  get body(): unknown {
    return this.holder.body;
  }

  get rawBody(): unknown {
    return this.holder.rawBody;
  }

  mayBeSkipped(): boolean {
    return isExpress4(this.holder.app) && this.holder._body !== true;
  }

  routePath(): unknown {
    return this.holder.route?.path;
  }

  uploads(): unknown[] {
    return [this.holder.file, this.holder.files];
  }

  preset(source: 'query' | 'cookies'): unknown {
    return this.holder[source];
  }

  signedCookies(): Dictionary {
    const { signedCookies, secret } = this.holder;
    if (isStream(this.req) && !(signedCookies && secret)) {
      throw new Error('signedCookies needs cookie-parser, with a secret, before the guard');
    }
    // cookie-parser leaves false for a wrong signature.
    return objectFrom(Object.entries(signedCookies ?? {}).filter(([, value]) => value !== false));
  }

  markRead(): void {
    // Express 4's parsers would otherwise try to read the stream again.
    this.holder._body = true;
  }
}
