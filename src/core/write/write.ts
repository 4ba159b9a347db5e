import { findDefinition, isTransform, type Definition } from '../model/definition';
import type { Style } from '../model/kind';
import { JSON_MODE } from '../model/mode';
import { formOf, membersOf, partsOf, scalarOf } from '../model/structure';
import { passesBuiltIns } from '../parse/steps';
import { copyData } from '../values/copy';
import { isArray, isDate, isMap, isPlainObject, isSet, objectFrom } from '../values/objects';
import { Upload } from '../values/upload';

export const WIRE: Style = { isWire: true, mode: JSON_MODE };

export const REQUEST: Style = { isWire: true, isRequest: true, mode: JSON_MODE };

export const COPY: Style = { isWire: false, mode: JSON_MODE };

export function write(definition: Definition, value: unknown, style: Style): unknown {
  const { kind, serialize } = definition;
  if (value === undefined || (value === null && definition.nullable)) return value;
  if (serialize && style.isWire && !style.isRequest) return writeUntyped(serialize(value), style);
  const hasOwnForm = style.isWire || !['scalar', 'opaque'].includes(formOf(definition));
  // After a transform, the value may be anything.
  return kind.write && hasOwnForm && kind.owns(value)
    ? kind.write(value as never, style)
    : writeUntyped(value, style);
}

/** Writes a value by what it is, where no type says how. */
export function writeUntyped(value: unknown, style: Style): unknown {
  if (!style.isWire) return copyData(value, false, (instance) => writeInstance(instance, style));
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return value.toJSON();
  if (isArray(value) || isSet(value)) return Array.from(value, (item) => writeUntyped(item, style));
  if (!isMap(value) && !isPlainObject(value)) return writeInstance(value, style);
  const entries = isMap(value) ? [...value] : Object.entries(value);
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    return writeUntyped((value.toJSON as () => unknown)(), style);
  }
  return objectFrom(
    entries.map(([key, item]) => [String(writeUntyped(key, style)), writeUntyped(item, style)]),
  );
}

function writeInstance(instance: { toJSON?: unknown }, style: Style): unknown {
  const struct = findDefinition(instance.constructor);
  if (!style.isWire || (struct && style.isRequest)) {
    return struct?.kind.write?.(instance as never, style) ?? instance;
  }
  // A file's path and bytes stay on the server.
  if (instance instanceof Upload) {
    return { name: instance.name, type: instance.type, size: instance.size };
  }
  return typeof instance.toJSON === 'function' ? (instance.toJSON as () => unknown)() : instance;
}

/** Whether a value could have come from a type, as far as that shows without looking inside. */
export function couldProduce(definition: Definition, value: unknown): boolean {
  const { kind, steps } = definition;
  if (steps.some(isTransform)) return false;
  const members = membersOf(definition);
  const fits =
    members.length > 0 ? members.some((member) => couldProduce(member, value)) : kind.owns(value);
  return fits && passesBuiltIns(steps, value);
}

/** Whether a type's value may be anything at all. */
export const mayTransform = (definition: Definition): boolean =>
  definition.steps.some(isTransform) || membersOf(definition).some(mayTransform);

/** Whether a type is a secret, or a list, record or union with one in it. */
export function isSecret(definition: Definition, seen = new Set<Definition>()): boolean {
  if (definition.secret) return true;
  if (scalarOf(definition) || seen.has(definition)) return false;
  seen.add(definition);
  return [...partsOf(definition), ...membersOf(definition)].some((inner) => isSecret(inner, seen));
}
