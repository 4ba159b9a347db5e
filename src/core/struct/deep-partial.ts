import { DefinitionError } from '../issues/errors';
import { definitionOf, isRule, type Definition } from '../model/definition';
import type { Kind } from '../model/kind';
import type { StructBinding } from '../model/shape';
import { copyFields, hasOwnToJSON, TrustedInit } from '../shape/instance';
import { lazyKind } from '../types/lazy';
import { entriesKind } from '../types/record';
import { shapeKind } from '../types/shape';
import { Type } from '../types/type';
import { cached } from '../values/cache';
import { defineStruct } from './base';
import { partial } from './derive';

/** So that a recursive struct gives a recursive patch, and not an endless one. */
const patchOf = cached(buildPatch);

/** A type as a JSON merge patch has it: each shape in it is partial, but not inside a list or a union. */
export function deepened(definition: Definition): Definition {
  const { kind, steps, serialize } = definition;
  // The user's code on a nested value was written for all of it.
  if (serialize ?? steps.some(isRule)) return definition;
  const patch = patchOf(kind);
  return patch === kind ? definition : { ...definition, kind: patch, named: undefined };
}

function buildPatch(kind: Kind): Kind {
  const { structure } = kind;
  if (structure.form === 'lazy') return lazyKind(() => new Type(deepened(structure.target())));
  if ('key' in structure) {
    return entriesKind(structure.key, deepened(structure.value), structure.form === 'map');
  }
  if (structure.form !== 'shape') return kind;
  const spec = partial(structure.spec, deepened);
  if (!structure.struct) return shapeKind(spec);
  const Patch = defineStruct(spec);
  if (hasOwnToJSON(structure)) {
    const value = borrowedToJSON(structure.struct);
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
