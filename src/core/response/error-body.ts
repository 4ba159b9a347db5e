import { DefinitionError, expectOptions } from '../issues/errors';
import type { Row } from '../model/row';
import type { Problem } from '../request/problem';
import { guardedSource, type GuardedSource, type SourceSchema } from '../request/sources';
import type { JsonBody } from './endpoint';
import { reply } from './reply';
import { Responder } from './responder';

/** The app's own format for every rejection. */
export interface ErrorBody<S = SourceSchema> {
  readonly schema: S;
  /** Makes the value that `schema` writes. */
  readonly from: (problem: Problem) => JsonBody<S, Row<S>>;
}

/** A wrapper's options must pass for those of every schema, and the other way round. Only `any` does both. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyErrorSchema = any;

/** An `errorBody`, verified. */
export class ErrorFormat {
  readonly source: GuardedSource;
  private readonly responder: Responder;

  constructor(private readonly given: ErrorBody) {
    expectOptions('errorBody', given, ['schema', 'from']);
    if (typeof given.from !== 'function') {
      throw new DefinitionError('errorBody needs from, a function');
    }
    this.source = guardedSource('body', given.schema, 'errorBody.schema');
    // Every status has the same schema, so one stands for all.
    this.responder = new Responder({ 400: given.schema }, {}, { keep: (bytes) => bytes.slice() });
  }

  /** JSON, as text or as bytes. It rejects for a value that does not fit. */
  async write(problem: Problem): Promise<string | Uint8Array> {
    const response = await this.responder.respond(reply(400, this.given.from(problem)), undefined);
    return (response.body ?? 'null') as string | Uint8Array;
  }
}
