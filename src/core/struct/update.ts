import { NOT_AN_OBJECT } from '../issues/common';
import { cachedByMode } from '../model/mode';
import { FAIL, type Reader } from '../model/run';
import type { Shape } from '../model/shape';
import { fieldLoopOf } from '../shape/field-loop';
import { filledDefaults } from '../shape/sent-keys';
import { getOwn, isRecord, objectFrom, type Dictionary } from '../values/objects';

/** Reads changes to `run.instance`, under property names. Only what they touch is checked again. */
export const updateReaderOf = cachedByMode((shape: Shape, mode): Reader => {
  const loop = fieldLoopOf(shape, mode);
  const { fields, rules } = loop.layout;
  const keys = fields.map((field) => field.key);
  const isExtra = (key: string): boolean => !keys.includes(key);

  return (changes, run, depth) => {
    if (!isRecord(changes)) return run.fail(NOT_AN_OBJECT);
    const instance = run.instance as Dictionary;
    const isChanged = (key: string): boolean => Object.hasOwn(changes, key);
    const root = (run.root = { ...instance, ...changes });
    const values = keys.map((key, index) =>
      isChanged(key)
        ? run.readAt(root, key, loop.readers[index] as Reader, changes[key], depth + 1)
        : getOwn(instance, key),
    );
    const extras = loop.readExtras(changes, Object.keys(changes).filter(isExtra), run, depth);
    const touched = loop.crossChecks.filter((_, index) => rules[index]?.keys.some(isChanged));
    const filled = filledDefaults.get(instance) ?? [];
    const sent = keys.filter((key) => isChanged(key) || !filled.includes(key));
    const input = objectFrom(sent.map((key) => [key, getOwn(root, key)]));
    run.parent = run.key = undefined;
    const passesRules = loop.applyRules({ input, values, spellings: keys }, run, touched);
    if (extras === FAIL || !passesRules || values.includes(FAIL)) return FAIL;
    const kept = Object.entries(instance).filter(([key]) => isExtra(key) && !isChanged(key));
    return loop.noteDefaults(loop.build(values, run, [...kept, ...extras]), input);
  };
});
