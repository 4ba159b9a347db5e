import type { IncomingHttpHeaders } from 'node:http';
import type { Request } from 'express';
import { objectFrom, type Dictionary } from '../../core/values/objects';
import type { Exchange } from '../node/exchange';
import { isStream } from '../node/stream';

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
  app?: { lazyrouter?: unknown };
}

export class ExpressExchange implements Exchange {
  readonly headers: IncomingHttpHeaders;
  private readonly added: Additions;

  constructor(readonly req: Request) {
    this.added = req as Additions;
    this.headers = this.added.headers ?? {};
  }

  get params(): unknown {
    return this.req.params;
  }

  get body(): unknown {
    return this.added.body;
  }

  get rawBody(): unknown {
    return this.added.rawBody;
  }

  mayBeSkipped(): boolean {
    const isExpress4 = this.added.app?.lazyrouter !== undefined;
    return isExpress4 && this.added._body !== true;
  }

  uploads(): unknown[] {
    return [this.added.file, this.added.files];
  }

  preset(source: 'query' | 'cookies'): unknown {
    return this.added[source];
  }

  signedCookies(): Dictionary {
    const { signedCookies, secret } = this.added;
    if (isStream(this.req) && !(signedCookies && secret)) {
      throw new Error('signedCookies needs cookie-parser, with a secret, before the guard');
    }
    // cookie-parser leaves false for a wrong signature.
    return objectFrom(Object.entries(signedCookies ?? {}).filter(([, value]) => value !== false));
  }

  keepBody(body: unknown): void {
    this.added.body = body;
    // Express 4's parsers would otherwise try to read the stream again.
    this.added._body = true;
  }
}
