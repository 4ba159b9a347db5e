import { NOT_AN_OBJECT } from '../issues/faults';
import { FAIL, type Reader } from '../model/run';
import type { FieldLoop } from '../shape/field-loop';
import { getOwn, isRecord, type Dictionary } from '../values/objects';

/** Reads changes to an instance, under property names. Only what they touch is checked again. */
export function updateReader(shape: FieldLoop, instance: Dictionary): Reader {
  const { fields, rules } = shape.layout;
  const keys = fields.map((field) => field.key);
  const isExtra = (key: string): boolean => !keys.includes(key);

  return (changes, run, depth) => {
    if (!isRecord(changes)) return run.fail(NOT_AN_OBJECT);
    const isChanged = (key: string): boolean => Object.hasOwn(changes, key);
    run.root = { ...instance, ...changes };
    const values = keys.map((key, index) =>
      isChanged(key)
        ? run.readAt(key, shape.readers[index] as Reader, changes[key], depth + 1)
        : getOwn(instance, key),
    );
    const extras = shape.readExtras(changes, Object.keys(changes).filter(isExtra), run, depth);
    const touched = shape.crossChecks.filter((_, index) => rules[index]?.keys.some(isChanged));
    const passesRules = shape.applyRules(values, keys, run, touched);
    if (extras === FAIL || !passesRules || values.includes(FAIL)) return FAIL;
    const kept = Object.entries(instance).filter(([key]) => isExtra(key) && !isChanged(key));
    return shape.build(values, [...kept, ...extras]);
  };
}
