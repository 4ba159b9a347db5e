import { fastPaths } from './fast-paths';
import { DefinitionError, ValidationError } from './issues/errors';
import { parseJson } from './json/input';
import type { Definition } from './model/definition';
import type { Data, Fields, Schema } from './model/infer';
import type { Context } from './model/info';
import { JSON_MODE } from './model/mode';
import type { Row } from './model/row';
import { DEPTH_CEILING, FAIL, Run } from './model/run';
import { shapeOf } from './model/structure';
import { verify } from './parse/verify';
import { isSecret } from './shape/secrets';
import type { Encodable } from './types/encodable';
import { definitionOfAny } from './types/shape';
import { cached, once } from './values/cache';
import { planOf } from './write/plan';
import { checkAsInput } from './write/request-check';
import { writerOf } from './write/row';
import { REQUEST, RESPONSE } from './write/row-plan';
import { COPY, type Target } from './write/target';
import { writeUntyped } from './write/untyped';

/** The ways out of one type or struct. It verifies the definition once, when it is made. */
export class Encoder {
  private readonly name: string;
  private readonly plan = once(() => planOf(this.definition, JSON_MODE, this.target));
  private readonly fast = once(() => fastPaths?.unrolledJsonWriter(this.plan()) ?? false);

  constructor(
    readonly definition: Definition,
    private readonly target: Target,
    name?: string,
  ) {
    this.name = name ?? shapeOf(definition)?.name ?? 'value';
    verify(definition, JSON_MODE, shapeOf(definition)?.name ?? name ?? '');
    if (target.isPublic && isSecret(definition)) {
      throw new DefinitionError(
        `The ${this.name} is a secret as a whole, so nothing of it may be written`,
      );
    }
  }

  /**
   * The JSON of a value, or undefined for one that is absent and may be. It throws for a mismatch.
   * `take` gets UTF-8 that is only lent to it.
   */
  encode<Taken>(
    value: unknown,
    take: (bytes: Uint8Array) => Taken,
    context?: Context,
  ): Taken | string | undefined {
    const fast = value !== undefined && value !== null && this.fast();
    const bytes = fast && fast(value, runFor(value, context));
    if (bytes) return take(bytes);
    const run = runFor(value, context);
    const data = writerOf(this.plan())(value, run, 0);
    if (data !== FAIL) return JSON.stringify(data);
    throw this.errorOf(run);
  }

  errorOf(run: Run): ValidationError {
    return new ValidationError(run.issues(undefined), {
      name: this.name,
      truncated: run.truncated,
    });
  }
}

function runFor(value: unknown, context: Context | undefined): Run {
  const run = new Run();
  run.maxDepth = DEPTH_CEILING;
  run.root = value;
  run.context = context;
  return run;
}

const decoder = new TextDecoder();

export const toText = (bytes: Uint8Array): string => decoder.decode(bytes);

const encodersFor = (target: Target) =>
  cached((schema: object) => new Encoder(definitionOfAny(schema), target));

const [responseEncoderOf, requestEncoderOf] = [encodersFor(RESPONSE), encodersFor(REQUEST)];

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- with V, a literal may have more keys */

/**
 * The JSON of a DTO or a row: only the declared fields, in their wire forms, and never a secret.
 * A value of the wrong type, or a missing one, throws a `ValidationError`.
 */
export const encode = <S extends Schema | Fields, V extends Encodable<S>>(
  schema: S,
  value: V,
): string => responseEncoderOf(schema).encode(value, toText) ?? 'null';

/**
 * The JSON that a client has to send: under the input names, and with the secrets.
 * A value that a built-in check of the server would reject throws a `ValidationError`.
 */
export function encodeRequest<S extends Schema | Fields, V extends Row<S, 'request'>>(
  schema: S,
  value: V,
): string {
  const encoder = requestEncoderOf(schema);
  const json = encoder.encode(value, toText);
  if (json === undefined) return '';
  const run = checkAsInput(parseJson(json), encoder.definition, JSON_MODE);
  if (run.issueCount > 0) throw encoder.errorOf(run);
  return json;
}

/** A deep, mutable, plain copy of any DTO, under property names and with the secrets. */
export const toObject = <Dto>(dto: Dto): Data<Dto> => writeUntyped(dto, COPY) as Data<Dto>;
