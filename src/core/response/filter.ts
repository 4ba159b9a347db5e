import { toText } from '../encode';
import { parseJson } from '../json/input';
import type { Context } from '../model/info';
import type { ResponseHeaders } from '../request/http-problem';
import type { SourceSchema } from '../request/sources';
import { array } from '../types/array';
import { boolean } from '../types/boolean';
import { int } from '../types/number';
import { object } from '../types/object';
import { string } from '../types/string';
import { unknown } from '../types/unknown';
import { once } from '../values/cache';
import { mismatch } from './mismatch';
import { reply } from './reply';
import { Responder, type EndpointResponse } from './responder';
import { declareResponse, response, type Responses } from './responses';

/** JSON that its schema has written, as plain data. */
export interface Filtered {
  readonly data: unknown;
  /** Those that its entry of `responses` fixes. */
  readonly headers: ResponseHeaders | undefined;
}

/** Stands for JSON that other middleware has turned into text or bytes, before it could be filtered. */
export const SERIALIZED = Symbol('serialized');

const problemDocument = once(() =>
  object({
    type: string(),
    title: string(),
    status: int(),
    detail: string(),
    instance: string().optional(),
    errors: array(
      object({
        in: string(),
        field: string(),
        pointer: string(),
        code: string(),
        message: string(),
        params: unknown().optional(),
      }),
    ).optional(),
    truncated: boolean().optional(),
  }),
);

/** Writes the JSON that a handler sends by itself, with the writers of an endpoint. */
export class ResponseFilter {
  readonly responder: Responder;

  private constructor(responses: Responses, isStrict: boolean) {
    this.responder = new Responder(responses, responses, { keep: toText, isEager: true }, isStrict);
  }

  /** Undefined without a 2xx. `Problem` stands for `errorSchema`, or else for a problem document. */
  static of(
    responses: Responses,
    isStrict: boolean,
    errorSchema: SourceSchema | undefined,
  ): ResponseFilter | undefined {
    if (!Object.keys(responses).some((key) => key.startsWith('2'))) return undefined;
    const entries = Object.entries(responses).map(([key, spec]) => {
      const { isProblem, headers } = declareResponse(key, spec);
      return [
        key,
        isProblem ? response(errorSchema ?? problemDocument(), { headers }) : spec,
      ] as const;
    });
    return new ResponseFilter(Object.fromEntries(entries), isStrict);
  }

  /** Any other status passes unchanged. */
  appliesTo(status: number): boolean {
    return status < 300 || this.responder.declares(status);
  }

  /** It throws for a mismatch. Only an async third-party schema gives a promise. */
  write(
    value: unknown,
    status: number,
    context: Context | undefined,
  ): Filtered | Promise<Filtered> {
    if (value === SERIALIZED) {
      throw mismatch(
        status,
        'was turned into text or bytes before it could be filtered. Mount that middleware before the guard',
      );
    }
    const filtered = ({ body, isJson, headers }: EndpointResponse): Filtered => ({
      data: isJson && typeof body === 'string' ? parseJson(body) : body,
      headers,
    });
    const written = this.responder.respond(reply(status, value), context);
    return written instanceof Promise ? written.then(filtered) : filtered(written);
  }
}
