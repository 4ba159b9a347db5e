import type { Definition } from '../model/definition';
import type { Field } from '../model/shape';
import { secretKeysOf, type SecretKeys } from '../shape/secrets';
import { renameKey, type Rename } from '../text/rename';
import type { Plan } from './plan';

/** Gives another form of a value. */
export type Convert = (value: unknown) => unknown;

/** What a value is written for. A plan is worked out from this and a type. */
export interface Target {
  /** JSON data, a plain copy, or the DTO that the user's own `toJSON` or `serialize` will get. */
  readonly makes: 'json' | 'copy' | 'dto';
  readonly nameOf: (field: Field) => string;
  /** It goes to a client: it has no secrets, and the user's own `toJSON` and `serialize` apply. */
  readonly isPublic: boolean;
  /** The secrets to look for in keys that no shape declares. */
  readonly hidden?: SecretKeys;
  /** Adds what a row needs to a plan. Without it, the value is a DTO, and is taken on trust. */
  readonly forRows?: ((plan: Plan) => Plan) | undefined;
}

/** `toJSON` and `toXml`. */
export const TO_JSON: Target = {
  makes: 'json',
  nameOf: (field) => field.outputName,
  isPublic: true,
};

/** `toObject`. */
export const COPY: Target = {
  makes: 'copy',
  nameOf: (field) => field.key,
  isPublic: false,
};

const renamedCopies: Partial<Record<Rename, Target>> = {};

export const renamedCopy = (rename: Rename): Target =>
  (renamedCopies[rename] ??= { ...COPY, nameOf: (field) => renameKey(field.key, rename) });

/** The same object where nothing changes, so that the plans of a recursive type come to an end. */
export const vary = <Base extends Target>(target: Base, changes: Partial<Base>): Base =>
  Object.entries(changes).every(([name, value]) => target[name as keyof Base] === value)
    ? target
    : { ...target, ...changes };

/** For a value in which the secrets of `type` may have moved. An outer type's names cover an inner one's. */
export function hiding<Base extends Target>(target: Base, type: Definition): Base {
  const hidden = target.isPublic && !target.hidden && secretKeysOf(type);
  return hidden ? { ...target, hidden } : target;
}
