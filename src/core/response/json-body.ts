import { Encoder } from '../encode';
import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { Context } from '../model/info';
import type { StandardResult } from '../model/standard';
import { contentOf, shapeOf, thirdPartyOf, typesIn } from '../model/structure';
import type { GuardedSource } from '../request/sources';
import {
  eagerValidator,
  thirdPartyPath,
  validateOnce,
  type Validator,
} from '../schema/third-party';
import { isThenable } from '../values/objects';
import type { Target } from '../write/target';
import { MismatchError } from './mismatch';

/** Undefined for a value that is absent and may be. */
export type Json = string | Uint8Array | undefined;

/** It throws for a mismatch. Only a third-party schema gives a promise. */
export type JsonWriter = (value: unknown, context: Context | undefined) => Json | Promise<Json>;

/** What differs between the callers that write responses. */
export interface Writing {
  /** Gets the encoder's bytes. Their buffer is reused, so copy them. */
  readonly keep: (bytes: Uint8Array) => Json;
  /** The caller cannot wait, so a third-party schema gives a promise only if it must. */
  readonly isEager?: boolean;
}

/** Writes the values of one entry of `responses`. */
export function jsonWriter(
  { definition, thirdParty }: GuardedSource,
  status: string,
  target: Target,
  { keep, isEager }: Writing,
): JsonWriter {
  if (thirdParty) {
    const validate: Validator = isEager
      ? eagerValidator(thirdParty)
      : (value) => validateOnce(thirdParty, value);
    return (value) => {
      const result = validate(value);
      return isThenable(result)
        ? Promise.resolve(result).then((settled) => thirdPartyJson(settled, status))
        : thirdPartyJson(result, status);
    };
  }
  const encoder = new Encoder(definition, target, `${status} response`);
  return (value, context) => {
    try {
      return encoder.encode(value, keep, context);
    } catch (cause) {
      if (!(cause instanceof ValidationError)) throw cause;
      // Express shows the message to the client in development. A record's keys are data, and a third party may quote some.
      const namesData = typesIn(definition).some(
        (type) =>
          contentOf(type) === 'entries' || (thirdPartyOf(type) ?? shapeOf(type)?.spec.options.rest),
      );
      throw new MismatchError(namesData ? doesNotFit(status) : cause.message, cause);
    }
  };
}

const doesNotFit = (status: string): string => `The ${status} response does not fit its schema`;

function thirdPartyJson(result: StandardResult<unknown>, status: string): string | undefined {
  if (!result.issues) return JSON.stringify(result.value);
  const issues = result.issues.map((issue): Issue => ({
    code: 'custom',
    message: issue.message,
    path: thirdPartyPath(issue),
  }));
  throw new MismatchError(
    doesNotFit(status),
    new ValidationError(issues, { name: `${status} response` }),
  );
}
