import { isOtherCopySchema } from '../model/copies';
import { findDefinition, type Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import { redact } from '../shape/redact';
import { cached } from '../values/cache';
import { copyData } from '../values/copy';
import { isArray, isDate, isMap, isPlainObject, isSet, objectFrom } from '../values/objects';
import { writeDto } from './dto';
import { planOf } from './plan';
import { hiding, vary, type Target } from './target';

/** Writes a value that no type describes, or that does not fit the `expected` one, without its secrets. */
export function writeUndeclared(value: unknown, target: Target, expected?: Definition): unknown {
  if (typeof value !== 'object' || target.makes === 'dto') return writeUntyped(value, target);
  const { hidden } = expected ? hiding(target, expected) : target;
  return writeUntyped(hidden ? redact(value, hidden, expected ? [expected] : []) : value, target);
}

/** Writes a value by what it is. */
export function writeUntyped(value: unknown, target: Target): unknown {
  if (target.makes === 'json') return toJsonData(value, target);
  return target.makes === 'dto'
    ? value
    : copyData(value, false, (instance) => copyInstance(instance, target));
}

function toJsonData(value: unknown, target: Target): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return value.toJSON();
  const write = (item: unknown): unknown => toJsonData(item, target);
  if (isArray(value) || isSet(value)) return Array.from(value, write);
  if (!isMap(value) && !isPlainObject(value)) return instanceToJson(value, target);
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    return write((value.toJSON as () => unknown)());
  }
  const entries = isMap(value) ? [...value] : Object.entries(value);
  return objectFrom(entries.map(([key, item]) => [String(write(key)), write(item)]));
}

const trusting = cached((target: Target) => vary(target, { forRows: undefined }));

function instanceToJson(instance: { toJSON?: unknown }, target: Target): unknown {
  const struct = !target.isPublic && findDefinition(instance.constructor);
  if (struct) return writeDto(planOf(struct, JSON_MODE, trusting(target)), instance);
  return typeof instance.toJSON === 'function' ? (instance.toJSON as () => unknown)() : instance;
}

function copyInstance(instance: object, target: Target): unknown {
  const struct = findDefinition(instance.constructor);
  if (struct) return writeDto(planOf(struct, JSON_MODE, target), instance);
  return isOtherCopySchema(instance.constructor)
    ? (instance as { toObject(): unknown }).toObject()
    : instance;
}
