import { pipeline } from 'node:stream';
import type { NextFunction, Response } from 'express';
import type { Problem } from '../../core/request/problem';
import type { HttpResponse, Sender, Watch } from '../node/send/sender';

export class ExpressSender implements Sender {
  constructor(
    private res: Response,
    private readonly next: NextFunction,
  ) {}

  send({ status, headers, body }: HttpResponse): void {
    const { res, next } = this;
    for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
    res.status(status);
    if (body === undefined) res.end();
    else if (Buffer.isBuffer(body)) res.send(body);
    else {
      // A client that leaves early is no error.
      pipeline(
        body,
        res,
        (error) => error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && next(error),
      );
    }
  }

  setHead(status: number, { Vary, ...headers }: Readonly<Record<string, string>>): void {
    if (Vary) this.res.vary(Vary);
    // A test double may give another object for the next call.
    this.res = this.res.status(status).set(headers);
  }

  sendProblem(body: Problem | Buffer, type: string): void {
    // Given a string, Express would add a charset to the type.
    const bytes = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body));
    this.res.setHeader('Content-Type', type).send(bytes);
  }

  watch(): Watch {
    return { hasResponded: (result) => result === this.res || this.res.headersSent };
  }
}
