import { Encoder } from '../encode';
import { DefinitionError, ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { Context } from '../model/info';
import { shapeOf, typesIn } from '../model/structure';
import { thirdPartyPath } from '../request/check';
import { MEDIA_TYPES } from '../request/media-types';
import type { StandardSchema } from '../schema/standard';
import type { Dictionary } from '../values/objects';
import { RESPONSE, STRICT_RESPONSE } from '../write/row-plan';
import type { Target } from '../write/target';
import { isReply, type ReplyOptions } from './reply';
import { declareResponse, type DeclaredResponse, type Responses } from './responses';

/** What an endpoint sends. */
export interface EndpointResponse {
  readonly status: number;
  readonly headers: NonNullable<ReplyOptions['headers']>;
  readonly type?: string | undefined;
  /** A string, bytes or a stream. */
  readonly body?: unknown;
}

/** A handler's response that its route does not declare. The message has nothing of the value. */
export class MismatchError extends Error {}

interface CompiledResponse extends DeclaredResponse {
  readonly encoder: Encoder | undefined;
  readonly fixedHeaders: Record<string, string>;
}

/** Turns what a handler returns into a response, by the `responses` of its route. */
export class Responder {
  private readonly byStatus = new Map<number, CompiledResponse>();
  /** The status of a value that is no reply. */
  private readonly defaultStatus: number | undefined;

  /** `copy` keeps the bytes that an encoder lends. `isStrict` is the option `strictResponses`. */
  constructor(
    all: Responses,
    own: Responses,
    private readonly copy: (bytes: Uint8Array) => Uint8Array,
    readonly isStrict = false,
  ) {
    for (const [status, spec] of Object.entries(all)) {
      this.byStatus.set(
        Number(status),
        compileResponse(status, spec, isStrict ? STRICT_RESPONSE : RESPONSE),
      );
    }
    this.defaultStatus = lowestSuccessOf(own) ?? (isStrict ? lowestSuccessOf(all) : undefined);
  }

  declares(status: number): boolean {
    return this.byStatus.has(status);
  }

  /** Throws where an endpoint could never succeed. */
  verifyEndpoint(): void {
    if (!this.isStrict || [...this.byStatus.keys()].some((status) => status < 400)) return;
    throw new DefinitionError('With strictResponses, handle() needs a 2xx or a 3xx in responses');
  }

  respond(
    result: unknown,
    context: Context | undefined,
  ): EndpointResponse | Promise<EndpointResponse> {
    const chosen = isReply(result) ? result : undefined;
    const value = chosen ? chosen.value : result;
    const status = chosen?.status ?? this.defaultStatus;
    if (status === undefined && this.isStrict) {
      throw mismatch('plain', 'needs a 2xx among the responses of its route');
    }
    if (status === undefined || this.byStatus.size === 0) {
      const body = JSON.stringify(value) as string | undefined;
      const headers = chosen?.headers ?? {};
      return body === undefined
        ? { status: status ?? 204, headers }
        : { status: status ?? 200, headers, type: MEDIA_TYPES.json, body };
    }
    const compiled = this.byStatus.get(status);
    if (!compiled) throw mismatch(status, 'is not among the responses of its route');
    const headers = chosen
      ? { ...compiled.fixedHeaders, ...chosen.headers }
      : compiled.fixedHeaders;
    const withBody = (body: unknown): EndpointResponse => ({
      status,
      headers,
      type: body === undefined ? undefined : compiled.type,
      body,
    });
    const thirdParty = compiled.isJson && compiled.body?.thirdParty;
    return thirdParty
      ? thirdPartyJson(thirdParty, value, status).then(withBody)
      : withBody(this.bodyOf(compiled, value, status, context));
  }

  private bodyOf(
    { encoder, isJson }: CompiledResponse,
    value: unknown,
    status: number,
    context: Context | undefined,
  ): unknown {
    if (!isJson) {
      if (typeof value === 'string' || ArrayBuffer.isView(value) || isStreamLike(value)) {
        return value;
      }
      throw mismatch(status, 'must be a string, bytes or a stream');
    }
    if (!encoder) {
      if (value === undefined || value === null) return undefined;
      throw mismatch(status, 'must have no body');
    }
    try {
      return encoder.encode(value, this.copy, context);
    } catch (cause) {
      if (!(cause instanceof ValidationError)) throw cause;
      // Express shows the message to the client in development, and a record's keys are data.
      const namesData = typesIn(encoder.definition).some(
        (type) => 'key' in type.kind.structure || shapeOf(type)?.spec.options.rest,
      );
      throw new MismatchError(namesData ? doesNotFit(status) : cause.message, { cause });
    }
  }
}

const lowestSuccessOf = (responses: Responses): number | undefined =>
  Object.keys(responses)
    .map(Number)
    .find((status) => status < 300);

function compileResponse(status: string, spec: unknown, target: Target): CompiledResponse {
  const declared = declareResponse(status, spec);
  const { body, isJson, headers = {} } = declared;
  const isOurs = isJson && body && !body.thirdParty;
  return {
    ...declared,
    encoder: isOurs ? new Encoder(body.definition, target, `${status} answer`) : undefined,
    fixedHeaders: Object.fromEntries(
      Object.entries(headers).filter(
        (entry): entry is [string, string] => typeof entry[1] === 'string',
      ),
    ),
  };
}

const isStreamLike = (value: unknown): boolean =>
  ['pipe', 'pipeTo'].some(
    (name) => typeof (value as Dictionary | null | undefined)?.[name] === 'function',
  );

const doesNotFit = (status: number): string => `The ${status} answer does not fit its schema`;

function mismatch(status: number | string, reason: string): MismatchError {
  const message = `The ${status} answer ${reason}`;
  return new MismatchError(message, { cause: new Error(message) });
}

async function thirdPartyJson(
  schema: StandardSchema,
  value: unknown,
  status: number,
): Promise<string | undefined> {
  const result = await schema['~standard'].validate(value);
  if (!result.issues) return JSON.stringify(result.value);
  const issues = result.issues.map((issue): Issue => ({
    code: 'custom',
    message: issue.message,
    path: thirdPartyPath(issue),
  }));
  throw new MismatchError(doesNotFit(status), {
    cause: new ValidationError(issues, { name: `${status} answer` }),
  });
}
