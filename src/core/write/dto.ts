import { createFingerprinter } from '../checks/fingerprint';
import { withoutRepeats } from '../checks/unique';
import type { Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import { scalarOf, shapeOf, typesIn } from '../model/structure';
import { hasOwnToJSON } from '../shape/instance';
import { cached } from '../values/cache';
import { getOwn, isMap, objectFrom, setOwn, type Dictionary } from '../values/objects';
import { dtoMemberPlan } from './members';
import { planOf, type FieldsPlan, type Plan } from './plan';
import { TO_JSON, type Target } from './target';
import { writeUndeclared, writeUntyped } from './untyped';

/** Follows a plan for a value that is taken on trust: a DTO, or what a transform has made. */
export function writeDto(plan: Plan, value: unknown): unknown {
  if (value === undefined || (value === null && plan.ifNull === 'write')) return value;
  try {
    return convert(plan, value);
  } catch (error) {
    // The user's `serialize` was written for a value.
    if (value === null && plan.ifNull === 'try') return undefined;
    throw error;
  }
}

function convert(plan: Plan, value: unknown): unknown {
  const { definition, conversion, target } = plan;
  if (conversion.by === 'serialize') return writeUntyped(conversion.serialize(value), target);
  if (conversion.by === 'transform') return writeDto(conversion.output, value);
  if (conversion.by === 'pipe') return writeDto(conversion.inner, value);
  const isJson = target.makes === 'json';
  // What does not look like its type, as after a transform, is written by what it is.
  if (!definition.kind.owns(value)) return writeUndeclared(value, target, definition);
  switch (conversion.by) {
    case 'scalar':
      return conversion.write ? conversion.write(value) : writeUntyped(value, target);
    case 'fields':
      return writeFields(conversion, value as Dictionary, target);
    case 'items': {
      const { items, list } = conversion;
      const written = Array.from(value as Iterable<unknown>, (item, index) =>
        writeDto(items[list.form === 'tuple' ? index : 0] as Plan, item),
      );
      if (list.form !== 'set') return written;
      if (!isJson) return new Set(written);
      return mayHideDifferences(definition)
        ? withoutRepeats(written, createFingerprinter())
        : written;
    }
    case 'entries': {
      const entries = (isMap(value) ? [...value] : Object.entries(value as object))
        .filter(([key]) => !target.hidden?.has(String(key)))
        .map(([key, item]) => [key as string, writeDto(conversion.value, item)] as const);
      if (!isMap(value)) return objectFrom(entries);
      return isJson
        ? objectFrom(entries.map(([key, item]) => [spellKey(conversion.entries.key, key), item]))
        : new Map(entries);
    }
    case 'member': {
      const member = dtoMemberPlan(plan, value);
      return member ? writeDto(member, value) : writeUndeclared(value, target, definition);
    }
    case 'lazy':
      return writeDto(conversion.inner(), value);
    case 'json': {
      const written = writeDto(conversion.inner, value);
      return isJson ? JSON.stringify(written) : written;
    }
    case 'toJSON':
    case 'value':
      return writeUndeclared(value, target, target.hidden && definition);
  }
}

/** Whether two values that differ may be written alike. */
const mayHideDifferences = cached((definition: Definition) =>
  typesIn(definition).some((type) => {
    const shape = shapeOf(type);
    return !!(type.secret ?? type.serialize ?? (shape && hasOwnToJSON(shape)));
  }),
);

export function writeFields(
  { shape, fields, rest }: FieldsPlan,
  dto: Dictionary,
  target: Target,
): Dictionary {
  const data: Dictionary = {};
  for (const { key, name, plan } of fields) {
    const value = writeDto(plan, getOwn(dto, key));
    if (value !== undefined) setOwn(data, name, value);
  }
  if (rest === 'omit') return data;
  for (const [key, item] of Object.entries(dto)) {
    const isOther = !Object.hasOwn(shape.spec.fields, key) && !Object.hasOwn(data, key);
    if (!isOther || target.hidden?.has(key)) continue;
    setOwn(data, key, rest === 'untyped' ? writeUndeclared(item, target) : writeDto(rest, item));
  }
  return data;
}

/** A key as it stands in an object. */
export const spellKey = (keyType: Definition, key: unknown): string =>
  typeof key === 'string' && scalarOf(keyType) && !keyType.kind.toWire
    ? key
    : String(writeDto(planOf(keyType, JSON_MODE, TO_JSON), key));
