import { DefinitionError, expectOptions } from '../issues/errors';
import { FROM_OTHER_COPY, isOtherCopySchema } from '../model/copies';
import { findDefinition } from '../model/definition';
import type { Schema } from '../model/infer';
import { essenceOf, isJsonType, MEDIA_TYPES } from '../request/media-types';
import { PROBLEM_RESPONSE, type ProblemResponse } from '../request/problem';
import { guardedSource, type GuardedSource, type SourceSchema } from '../request/sources';
import { hasBrand, isPlainObject } from '../values/objects';

/** The options of `response`. */
export interface ResponseOptions<MediaType extends string = string> {
  /** For the OpenAPI document. */
  readonly description?: string;
  /** The Content-Type. If it is not JSON, text, bytes, a stream or a Blob is sent as it is. */
  readonly type?: MediaType;
  /** A string is sent with every such response. A type describes a header that `reply` sets. */
  readonly headers?: Readonly<Record<string, string | Schema>>;
}

const RESPONSE = Symbol.for('structgate.response');

/** What `response` returns. */
export class DescribedResponse<S = unknown, MediaType extends string = string> {
  /** For the compiler alone. */
  declare readonly '~response': { readonly schema: S; readonly type: MediaType };

  /** @internal */
  readonly [RESPONSE] = true;

  /** @internal */
  constructor(
    /** @internal */ readonly schema: S,
    /** @internal */ readonly options: ResponseOptions<MediaType>,
  ) {}
}

/** What a route responds with for one status. `null` is a response without a body. */
export type ResponseSpec = SourceSchema | DescribedResponse | ProblemResponse | null;

/** A route's responses, by status. A range applies to the statuses that have no entry of their own. */
export type Responses = Readonly<Record<number, ResponseSpec>> & {
  readonly '4XX'?: ResponseSpec;
  readonly '5XX'?: ResponseSpec;
  /** For every other status but a 2xx. */
  readonly default?: ResponseSpec;
};

export const isResponseKey = (key: string): boolean => /^(?:[2-5]\d\d|[45]XX|default)$/.test(key);

/** The keys of `responses` that may apply to a status, the closest first. */
export const keysFor = (status: number): (number | string)[] =>
  status < 300 ? [status] : [status, `${Math.floor(status / 100)}XX`, 'default'];

/** The `responses` of a route or an app that declares none. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it must have no keys
export type NoResponses = {};

const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(?:;[ -~]*)?$/;

/** An entry of `responses` with a description or headers. */
export function response<S extends SourceSchema | ProblemResponse | null>(
  schema: S,
  options?: ResponseOptions<never>,
): DescribedResponse<S, 'application/json'>;
/** An entry of `responses` with a media type of its own. */
export function response<S extends SourceSchema | null, const MediaType extends string>(
  schema: S,
  options: ResponseOptions<MediaType>,
): DescribedResponse<S, MediaType>;
export function response(schema: unknown, options: ResponseOptions = {}): DescribedResponse {
  expectOptions('response', options, ['description', 'type', 'headers']);
  const { type, description = '', headers = {} } = options;
  if (
    isPlainObject(headers) &&
    Object.values(headers).some((header) => !findDefinition(header) && isOtherCopySchema(header))
  ) {
    throw new DefinitionError(`The type of a header ${FROM_OTHER_COPY}`);
  }
  const isSound =
    typeof description === 'string' &&
    (type === undefined || MEDIA_TYPE.test(type)) &&
    isPlainObject(headers) &&
    Object.values(headers).every((header) => typeof header === 'string' || findDefinition(header));
  if (!isSound) {
    throw new DefinitionError(
      'response() takes a text as description, a media type as type, and strings or types as headers',
    );
  }
  return new DescribedResponse(schema, options);
}

/** One entry of `responses`, verified. */
export interface DeclaredResponse extends Omit<ResponseOptions, 'type'> {
  readonly body: GuardedSource | undefined;
  /** Undefined for a response without a body. */
  readonly type: string | undefined;
  readonly isJson: boolean;
  /** It is `Problem`, so the guard's error format applies. */
  readonly isProblem: boolean;
}

export function declareResponse(status: string, spec: unknown): DeclaredResponse {
  const { schema, options } = hasBrand(spec, RESPONSE)
    ? (spec as DescribedResponse)
    : { schema: spec, options: {} as ResponseOptions };
  const isProblem = hasBrand(schema, PROBLEM_RESPONSE);
  if (isProblem && (Number(status) < 400 || options.type !== undefined)) {
    throw new DefinitionError(`responses.${status}: Problem is for an error, and takes no type`);
  }
  const body =
    schema === null || isProblem ? undefined : guardedSource('body', schema, `responses.${status}`);
  const type = options.type ?? (body && MEDIA_TYPES.json);
  const isJson = type === undefined || isJsonType(essenceOf(type));
  return { ...options, body, type, isJson, isProblem };
}
