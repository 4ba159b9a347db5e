import { maxItems } from '../checks/sizes';
import { NOT_AN_ARRAY, NOT_AN_OBJECT, REQUIRED, wrongType } from '../issues/common';
import { DefinitionError } from '../issues/errors';
import {
  isRequired,
  isRule,
  isTransform,
  nativeInputsOf,
  type Definition,
} from '../model/definition';
import type { Kind } from '../model/kind';
import { cachedByMode, JSON_MODE, type Mode } from '../model/mode';
import { FAIL, type Reader } from '../model/run';
import { scalarOf, type Entries, type List } from '../model/structure';
import { readOnce } from '../parse/attempt';
import { defaultReader } from '../parse/defaults';
import { baseReaderOf } from '../parse/readers';
import { isInCalendar } from '../text/calendar';
import { plainItemsReader } from '../types/items';
import { spellKey } from '../types/record';
import { withoutAbsentEnd } from '../types/tuple';
import {
  isArray,
  isDate,
  isMap,
  isPlainObject,
  isSet,
  objectFrom,
  type Dictionary,
} from '../values/objects';
import { Upload, type UploadedFile } from '../values/upload';
import { isSecret, mayTransform } from '../write/write';
import { shapeFitter } from './fit-shape';
import { unionFitter } from './fit-union';

/**
 * What a value is cut down for. A response has no secrets, and a request no defaults. The user's
 * own `toJSON` or `serialize` gets all fields, in instances that their constructors have made.
 */
export type Purpose = 'response' | 'request' | 'user';

const cacheFor = (purpose: Purpose) =>
  cachedByMode((definition: Definition, mode) => buildFitter(definition, mode, purpose));

const FITTERS = {
  response: cacheFor('response'),
  request: cacheFor('request'),
  user: cacheFor('user'),
};

/**
 * The reader that cuts a row down to what its type could have given, so that `write` can go on
 * from there. It checks types and presence, and no more. This is the meaning of `encode`.
 */
export const fitterOf = (definition: Definition, mode: Mode, purpose: Purpose): Reader =>
  FITTERS[purpose](definition, mode);

function buildFitter(definition: Definition, mode: Mode, outer: Purpose): Reader {
  const purpose = definition.serialize && outer === 'response' ? 'user' : outer;
  const fitMissing = missingFitter(definition, mode, purpose);
  // After a transform, the value may be anything.
  const fitKind = definition.steps.some(isTransform) ? keep : kindFitter(definition, mode, purpose);
  const nullIsAbsence = definition.optional && !mayBeNull(definition);
  return (value, run, depth) => {
    if (value === undefined || (value === null && nullIsAbsence)) {
      return fitMissing(value, run, depth);
    }
    return value === null && definition.nullable ? null : fitKind(value, run, depth);
  };
}

const keep: Reader = (value) => value;

export const mayBeNull = (definition: Definition): boolean =>
  mayTransform(definition) || nativeInputsOf(definition).includes('null');

function missingFitter(definition: Definition, mode: Mode, purpose: Purpose): Reader {
  const { default: fallback, steps } = definition;
  if (fallback && purpose !== 'request') {
    // The default needs the steps that make it an output, and none of the user's rules.
    const making = steps.filter(
      (step, index) => index < fallback.position || !isRule(step) || step.transforms,
    );
    return defaultReader({ ...definition, steps: making }, fallback, mode);
  }
  const mayLack =
    !isRequired(definition) ||
    mayTransform(definition) ||
    (purpose === 'user' && isSecret(definition));
  return mayLack ? () => undefined : (_value, run) => run.fail(REQUIRED);
}

function kindFitter(definition: Definition, mode: Mode, purpose: Purpose): Reader {
  const { kind } = definition;
  const { structure } = kind;
  const inner = (type: Definition): Reader => fitterOf(type, mode, purpose);
  switch (structure.form) {
    case 'scalar':
      return structure.isFile
        ? fileFitter(purpose)
        : (value, run) => (isScalarOf(kind, value) ? value : run.fail(structure.mismatch));
    case 'shape':
      return nested(shapeFitter(structure, mode, purpose));
    case 'array':
    case 'tuple':
    case 'set':
      return nested(listFitter(structure, structure.items.map(inner)));
    case 'record':
    case 'map':
      return nested(entriesFitter(structure, inner));
    case 'union':
      return unionFitter(structure, inner, purpose);
    case 'lazy':
      return (value, run, depth) => readOnce(inner(structure.target()), value, run, depth, false);
    case 'json':
      return nested((value, run, depth) => inner(structure.inner)(value, run, depth + 1));
    case 'opaque':
      return (value, run, depth) =>
        kind.owns(value) ? value : baseReaderOf(kind, mode)(value, run, depth);
    case 'untyped':
      return keep;
  }
}

/** An entity may refer to itself. */
const nested =
  (fit: Reader): Reader =>
  (value, run, depth) =>
    depth >= run.maxDepth ? run.failTooDeep() : fit(value, run, depth);

/** An invalid Date, or one past the year 9999, has no wire form. */
export const isScalarOf = (kind: Kind, value: unknown): boolean =>
  kind.owns(value) &&
  (typeof value !== 'object' || value === null || !isDate(value) || isInCalendar(value.getTime()));

const fileFitter =
  (purpose: Purpose): Reader =>
  (value, run) => {
    if (purpose === 'request') {
      throw new DefinitionError('A file cannot be sent as JSON. Send it in a FormData');
    }
    const { name, type, size } = (value ?? {}) as Dictionary;
    const fits = typeof name === 'string' && typeof type === 'string' && Number.isSafeInteger(size);
    return fits ? new Upload(value as UploadedFile) : run.fail(wrongType('file'));
  };

function listFitter({ form, items }: List, fitters: readonly Reader[]): Reader {
  const fitItems = plainItemsReader(
    (index) => fitters[form === 'tuple' ? index : 0] as Reader,
    form === 'tuple' ? items.length : undefined,
  );
  const tooMany = maxItems(form === 'tuple' ? items.length : Infinity);
  return (value, run, depth) => {
    const list = form === 'set' && isSet(value) ? [...value] : value;
    if (!isArray(list)) return run.fail(NOT_AN_ARRAY);
    if (!tooMany.test(list)) return run.fail(tooMany);
    const fitted = fitItems(list, run, depth);
    if (fitted === FAIL || form === 'array') return fitted;
    return form === 'set' ? new Set(fitted) : withoutAbsentEnd(fitted);
  };
}

function entriesFitter(
  { form, key: keyType, value: valueType }: Entries,
  inner: (type: Definition) => Reader,
): Reader {
  // An object's keys are text already, and stay as they are.
  const readKey = keyReader(keyType);
  return (source, run, depth) => {
    if (!isMap(source) && !isPlainObject(source)) return run.fail(NOT_AN_OBJECT);
    const entries: [unknown, unknown][] = [];
    let isValid = true;
    for (const [key, item] of isMap(source) ? source : Object.entries(source)) {
      if (item === undefined) continue;
      const place = typeof key === 'string' ? key : spellKey(keyType, key);
      const own = run.readAt(
        source,
        place,
        isMap(source) && form === 'map' ? inner(keyType) : readKey,
        form === 'map' ? key : place,
        depth + 1,
      );
      const value =
        own === FAIL ? FAIL : run.readAt(source, place, inner(valueType), item, depth + 1);
      if (run.truncated) return FAIL;
      if (value === FAIL) isValid = false;
      else if (value !== undefined) entries.push([form === 'map' ? own : place, value]);
    }
    if (!isValid) return FAIL;
    return form === 'map' ? new Map(entries) : objectFrom(entries as [string, unknown][]);
  };
}

/** Only a single value is read, since a union's members would run their rules. */
const keyReader = (keyType: Definition): Reader =>
  scalarOf(keyType) && !keyType.serialize && !mayTransform(keyType)
    ? baseReaderOf(keyType.kind, JSON_MODE.asText())
    : keep;
