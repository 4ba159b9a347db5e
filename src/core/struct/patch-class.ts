import { DefinitionError } from '../issues/errors';
import { definitionOf } from '../model/definition';
import type { Kind } from '../model/kind';
import type { StructBinding, StructConstructor } from '../model/shape';
import { copyFields, hasOwnToJSON, TrustedInit } from '../shape/instance';

/** The base type of `Patch`, which is the deep patch of a struct. */
export function patchKindOf(Patch: StructConstructor, struct: StructBinding): Kind {
  if (hasOwnToJSON({ struct })) {
    const value = borrowedToJSON(struct);
    Object.defineProperty(Patch.prototype, 'toJSON', { value, writable: true, configurable: true });
  }
  return definitionOf(Patch).kind;
}

/** A class's own `toJSON` may hide something, so it also writes the patch. It may need the class's other members. */
const borrowedToJSON = ({ owner }: StructBinding) =>
  function toJSON(this: object): unknown {
    try {
      const instance = new owner(new TrustedInit((blank) => copyFields(this, blank)));
      return (instance as { toJSON(): unknown }).toJSON();
    } catch (cause) {
      throw new DefinitionError(
        `${owner.name} has a toJSON that must allow for the missing fields of a deep partial`,
        { cause },
      );
    }
  };
