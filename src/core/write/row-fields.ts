import { NOT_AN_OBJECT } from '../issues/common';
import type { Mode } from '../model/mode';
import { FAIL, type Run } from '../model/run';
import type { Shape } from '../model/shape';
import { shapeEquality } from '../shape/equality';
import {
  copyFields,
  hasFieldOf,
  holdsThirdParty,
  isResultOf,
  shapeOfInstance,
} from '../shape/instance';
import { overrideOf } from '../shape/overrides';
import { hasSecrets, hideSecrets } from '../shape/redact';
import { isSecret, secretKeysOf } from '../shape/secrets';
import { countsDefaults, surplusDefaults } from '../shape/sent-keys';
import { cached } from '../values/cache';
import { getOwn, isRecord, setOwn, type Dictionary } from '../values/objects';
import { planOf, type FieldsPlan, type Plan } from './plan';
import { writerOf, type Writer } from './row';
import type { RowTarget } from './row-plan';
import { hiding, type Target } from './target';

/** Takes a shape's fields from any object: a DTO, a row, an entity with getters. */
export function fieldsWriter(plan: FieldsPlan, mode: Mode, target: Target): Writer {
  const { shape } = plan;
  const write = fieldLoop(plan, mode, target);
  const owner = target.isPublic && shape.struct?.owner;
  const subclassWriter = cached((subclass: Shape) =>
    fieldLoop(planForSubclass(plan, subclass), mode, target),
  );
  const toDto = target.makes === 'dto' && dtoMaker(shape, mode);
  return (row, run, depth) => {
    if (!isRecord(row)) return run.fail(NOT_AN_OBJECT);
    const subclass =
      owner && row.constructor !== owner && row instanceof owner && shapeOfInstance(row);
    const data = (subclass ? subclassWriter(subclass) : write)(row, run, depth);
    return toDto && data !== FAIL ? toDto(data, row, run) : data;
  };
}

/** The parent's fields, less what the subclass has made secret in them. */
function planForSubclass(parent: FieldsPlan, subclass: Shape): FieldsPlan {
  const fields = parent.fields.flatMap((field) => {
    const { definition, mode, target } = field.plan;
    const override = overrideOf(subclass, parent.shape.spec, field.key);
    if (!override || isSecret(definition)) return field;
    if (isSecret(override)) return [];
    const { overridden = [] } = target as RowTarget;
    const keys = secretKeysOf(override);
    if (!keys || overridden.includes(keys)) return field;
    const careful = { ...hiding(target, override), overridden: [...overridden, keys] };
    return { ...field, plan: planOf(definition, mode, careful) };
  });
  return { ...parent, fields };
}

/** The keys of a secret record are secret too, so an issue names the field alone. */
function fieldWriter(plan: Plan): Writer {
  const write = writerOf(plan);
  if (!isSecret(plan.definition)) return write;
  return (value, run, depth) => {
    const mark = run.log.length;
    const written = write(value, run, depth);
    for (const entry of run.log.slice(mark)) entry.trail = undefined;
    return written;
  };
}

/** Tells a `t.from` below it whether its value is output already. */
function dtoAwareWriter(plan: Plan): Writer {
  const write = fieldWriter(plan);
  return (value, run, depth) => {
    const { isInDto, parent, key } = run;
    run.isInDto = hasFieldOf(parent as object, key as string, plan.definition);
    const written = write(value, run, depth);
    run.isInDto = isInDto;
    return written;
  };
}

function fieldLoop({ shape, fields, rest }: FieldsPlan, mode: Mode, target: Target) {
  const { hidden } = target;
  const layout = shape.layout(mode);
  // The server would count a default that it has filled in itself as a sent key.
  const omitsDefaults = target.makes === 'json' && !target.isPublic && countsDefaults(layout);
  const writerFor = holdsThirdParty(layout) ? dtoAwareWriter : fieldWriter;
  const declared = fields.map(({ key, name, plan }) => ({ key, name, write: writerFor(plan) }));
  const writeRest = typeof rest === 'object' && writerFor(rest);

  /** Only a DTO of this very shape has keys that `rest` has kept. */
  const membersOf = (row: Dictionary): typeof declared =>
    writeRest && isResultOf(shape, row)
      ? declared.concat(
          Object.keys(row)
            .filter((key) => !Object.hasOwn(shape.spec.fields, key) && !hidden?.has(key))
            .map((key) => ({ key, name: key, write: writeRest })),
        )
      : declared;

  return (row: Dictionary, run: Run, depth: number): Dictionary | typeof FAIL => {
    const data: Dictionary = {};
    let isValid = true;
    const surplus = omitsDefaults ? surplusDefaults(layout, row) : undefined;
    for (const { key, name, write } of membersOf(row)) {
      if (surplus?.includes(key)) continue;
      const item = key in Object.prototype ? getOwn(row, key) : row[key];
      const value = run.readAt(row, key, write, item, depth + 1);
      if (run.truncated) return FAIL;
      if (value === FAIL) isValid = false;
      else if (value !== undefined && !Object.hasOwn(data, name)) setOwn(data, name, value);
    }
    return isValid ? data : FAIL;
  };
}

/** The user's own code gets a real DTO, which a struct's constructor has made. */
function dtoMaker(shape: Shape, mode: Mode): (data: Dictionary, row: object, run: Run) => object {
  const { struct } = shape;
  const layout = shape.layout(mode);
  if (!struct) {
    const needsHooks = hasSecrets(layout);
    return (data) => {
      if (needsHooks) hideSecrets(data, layout);
      return data;
    };
  }
  const equals = shapeEquality(shape);
  // With nothing to cut at any depth, the DTO itself keeps its private state.
  return (data, row, run) =>
    row.constructor === struct.owner &&
    equals(row, copyFields(data, Object.create(struct.owner.prototype as object) as object))
      ? row
      : Object.freeze(struct.construct(data, run));
}
