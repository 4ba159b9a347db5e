import { REQUIRED, wrongType } from '../issues/common';
import { DefinitionError } from '../issues/errors';
import type { RawIssue } from '../issues/issue';
import { parseJson } from '../json/input';
import { isRule, type Default } from '../model/definition';
import { FAIL, type Memo, type Reader, type Run } from '../model/run';
import { isFile, type Scalar, type ThirdParty, thirdPartyOf } from '../model/structure';
import { attempt, readOnce } from '../parse/attempt';
import { defaultReader } from '../parse/defaults';
import { baseReaderOf } from '../parse/readers';
import { cached, once } from '../values/cache';
import { type Dictionary, isArray, isDate, isMap, isPlainObject, isSet } from '../values/objects';
import { isUpload, Upload, type UploadedFile } from '../values/upload';
import { writeDto } from './dto';
import { planOf, type Plan } from './plan';
import { isInputOf, NOT_AN_INPUT } from './request-check';
import { entriesWriter, itemsWriter } from './row-collections';
import { fieldsWriter } from './row-fields';
import { unionWriter } from './row-union';
import { TO_JSON, type Target } from './target';
import { writeUndeclared, writeUntyped } from './untyped';

/** As a reader does, it gives undefined for a value that is left out, and FAIL once it has told the run why. */
export type Writer = Reader;

/** Follows a plan for a row: it checks types and presence, and no more. This is the meaning of `encode`. */
export const writerOf = cached((plan: Plan): Writer => {
  const { ifNull } = plan;
  const convert = converter(plan);
  const writeMissing = plan.ifMissing === 'convert' ? convert : missingWriter(plan);
  return (value, run, depth) => {
    if (value === undefined) return writeMissing(value, run, depth);
    if (value !== null || ifNull === 'convert') return convert(value, run, depth);
    if (ifNull === 'write') return null;
    const written = ifNull === 'try' ? tryNull(convert, run, depth) : FAIL;
    return written === FAIL ? writeMissing(undefined, run, depth) : written;
  };
});

function tryNull(convert: Writer, run: Run, depth: number): unknown {
  try {
    return attempt(convert, null, run, depth, new Map() as Memo).value;
  } catch {
    // The user's `serialize` was written for a value.
    return FAIL;
  }
}

function missingWriter({ ifMissing, definition, mode, target }: Plan): Writer {
  if (ifMissing === 'omit') return () => undefined;
  if (ifMissing === 'mismatch') return (_value, run) => run.fail(REQUIRED);
  const fallback = definition.default as Default;
  // The default needs the steps that make it an output, and none of the user's rules.
  const steps = definition.steps.filter(
    (step, index) => index < fallback.position || !isRule(step) || step.transforms,
  );
  const readDefault = defaultReader({ ...definition, steps }, fallback, mode);
  return (value, run, depth) => {
    const dto = readDefault(value, run, depth);
    return dto === FAIL || target.makes === 'dto'
      ? dto
      : writeDto(planOf(definition, mode, TO_JSON), dto);
  };
}

function converter(plan: Plan): Writer {
  const { definition, conversion, target, mode, fromDriver, input, rejectsObjects = false } = plan;
  switch (conversion.by) {
    case 'scalar': {
      if (isFile(definition)) return fileWriter(target);
      const [{ owns, structure }, { write }] = [definition.kind, conversion];
      const { mismatch } = structure as Scalar;
      return (value, run) => {
        const own = owns(value) ? value : fromDriver?.(value);
        return own === undefined ? run.fail(mismatch) : write ? write(own) : own;
      };
    }
    case 'fields':
      return nested(fieldsWriter(conversion, mode, target));
    case 'items':
      return nested(itemsWriter(conversion, plan));
    case 'entries':
      return nested(entriesWriter(conversion, mode, target));
    case 'member':
      return unionWriter(plan, conversion.union);
    case 'lazy': {
      const inner = once(() => writerOf(conversion.inner()));
      return (value, run, depth) => readOnce(inner(), value, run, depth, false);
    }
    case 'pipe':
      return writerOf(conversion.inner);
    case 'json': {
      const write = writerOf(conversion.inner);
      const inner = nested((value, run, depth) => write(value, run, depth + 1));
      return target.makes === 'json' ? andThen(inner, (data) => JSON.stringify(data)) : inner;
    }
    case 'serialize':
      return afterInput(input, (dto) => writeUntyped(conversion.serialize(dto), target));
    case 'toJSON':
      return afterInput(input, (dto) => writeDto(plan, dto));
    case 'transform':
      return filtered(transformWriter(plan, conversion.output), rejectsObjects);
    case 'value': {
      const { kind } = definition;
      const write = filtered((value) => writeUndeclared(value, target), rejectsObjects);
      const thirdParty = target.isPublic && thirdPartyOf(definition);
      if (thirdParty) return thirdPartyWriter(thirdParty, write);
      // The reader of t.instanceOf says what is wrong.
      return (value, run, depth) =>
        (kind.owns(value) ? write : baseReaderOf(kind, mode))(value, run, depth);
    }
  }
}

/** An entity may refer to itself. */
const nested =
  (write: Writer): Writer =>
  (value, run, depth) =>
    depth >= run.maxDepth ? run.failTooDeep() : write(value, run, depth);

const andThen =
  (write: Writer, finish: (written: unknown) => unknown): Writer =>
  (value, run, depth) => {
    const written = write(value, run, depth);
    return written === FAIL || written === undefined ? written : finish(written);
  };

const afterInput = (input: Plan | undefined, write: (dto: unknown) => unknown): Writer =>
  input ? andThen(writerOf(input), write) : write;

/** The schema decides what is written. What it has made itself is not read again, since it may transform. */
const thirdPartyWriter =
  ({ validate, isResult }: ThirdParty, write: Writer): Writer =>
  (value, run, depth) => {
    // The app may have added to data. A single value or an instance is known only by its place.
    const isData = isArray(value) || isPlainObject(value) || isSet(value) || isMap(value);
    const isOutput = isResult(value as object) || (run.isInDto && !isData);
    const output = isOutput ? value : validate(value, run);
    return output === FAIL || output === undefined ? output : write(output, run, depth);
  };

const fileWriter =
  (target: Target): Writer =>
  (value, run) => {
    if (!target.isPublic) {
      throw new DefinitionError('A file cannot be sent as JSON. Send it in a FormData');
    }
    const { name, type, size } = (value ?? {}) as Dictionary;
    const fits = typeof name === 'string' && typeof type === 'string' && Number.isSafeInteger(size);
    if (!fits) return run.fail(wrongType('file'));
    const file = isUpload(value) ? value : new Upload(value as UploadedFile);
    return writeUntyped(file, target);
  };

const UNFILTERED: RawIssue = {
  code: 'custom',
  message: 'is an object that no type filters. With strictResponses, it needs serialize()',
};

function holdsObject(value: unknown, room: number): boolean {
  if (typeof value === 'function') return true;
  if (typeof value !== 'object' || value === null || isDate(value)) return false;
  const isList = room > 0 && (isArray(value) || isSet(value));
  return !isList || [...value].some((item) => holdsObject(item, room - 1));
}

const filtered = (write: Writer, rejectsObjects: boolean): Writer =>
  rejectsObjects
    ? (value, run, depth) =>
        holdsObject(value, run.maxDepth - depth) ? run.fail(UNFILTERED) : write(value, run, depth)
    : write;

function transformWriter({ definition, mode, target }: Plan, output: Plan): Writer {
  const { makes, isPublic } = target;
  if (makes === 'dto') return (value) => value;
  return (value, run) => {
    const json = writeDto(output, value);
    // As the server would get it.
    const sent = (): unknown => (parseJson(JSON.stringify([json])) as unknown[])[0];
    return isPublic || isInputOf(sent(), definition, mode) ? json : run.fail(NOT_AN_INPUT);
  };
}
