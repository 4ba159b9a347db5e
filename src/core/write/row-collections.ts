import { fingerprinterOf } from '../checks/fingerprint';
import { maxItems } from '../checks/sizes';
import { withoutRepeats } from '../checks/unique';
import { NOT_AN_ARRAY, NOT_AN_OBJECT } from '../issues/common';
import { JSON_MODE, type Mode } from '../model/mode';
import { FAIL } from '../model/run';
import { mayTransform, scalarOf } from '../model/structure';
import { plainItemsReader, withoutAbsentEnd } from '../parse/items';
import { baseReaderOf } from '../parse/readers';
import { isArray, isMap, isPlainObject, isSet, objectFrom } from '../values/objects';
import { spellKey } from './dto';
import { planOf, type Conversion, type Plan } from './plan';
import { isInputOf, NOT_AN_INPUT } from './request-check';
import { writerOf, type Writer } from './row';
import { vary, type Target } from './target';

export function itemsWriter(
  { list: { form }, items }: Conversion & { by: 'items' },
  { fromDriver, target: { makes } }: Plan,
): Writer {
  const writers = items.map(writerOf);
  const isTuple = form === 'tuple';
  const writeItems = plainItemsReader((index) => writers[isTuple ? index : 0] as Writer);
  const tooMany = maxItems(isTuple ? items.length : Infinity);
  return (value, run, depth) => {
    const list = isArray(value)
      ? value
      : form === 'set' && isSet(value)
        ? [...value]
        : fromDriver?.(value);
    if (!isArray(list)) return run.fail(NOT_AN_ARRAY);
    if (!tooMany.test(list)) return run.fail(tooMany);
    const written = writeItems(list, isTuple ? items.length : list.length, run, depth);
    if (written === FAIL) return FAIL;
    if (isTuple) return withoutAbsentEnd(written);
    if (form !== 'set') return written;
    // Rows that differ may be equal once they are cut down. What is frozen is compared only once.
    const distinct = withoutRepeats(written, fingerprinterOf(run));
    return makes === 'json' ? Object.freeze(distinct) : new Set(distinct);
  };
}

const keep: Writer = (key) => key;

export function entriesWriter(
  { entries: { form, key: keyType }, value: valuePlan }: Conversion & { by: 'entries' },
  mode: Mode,
  target: Target,
): Writer {
  const { makes, hidden } = target;
  const writeValue = writerOf(valuePlan);
  // Only a single value is read from text, since a union's members would run their rules.
  const isPlainKey = scalarOf(keyType) && !keyType.serialize && !mayTransform(keyType);
  const checkText = isPlainKey ? baseReaderOf(keyType.kind, JSON_MODE.asText()) : keep;
  const checkMapKey = writerOf(planOf(keyType, mode, vary(target, { makes: 'dto' })));
  const checksInput = !target.isPublic && mayTransform(keyType);
  const isMapMade = form === 'map' && makes !== 'json';

  return (source, run, depth) => {
    if (!isMap(source) && !isPlainObject(source)) return run.fail(NOT_AN_OBJECT);
    const hasTypedKeys = form === 'map' && isMap(source);
    const entries: [unknown, unknown][] = [];
    let isValid = true;
    for (const [given, item] of isMap(source) ? source : Object.entries(source)) {
      const place = typeof given === 'string' ? given : spellKey(keyType, given);
      if (item === undefined || hidden?.has(place)) continue;
      let key = hasTypedKeys
        ? run.readAt(source, place, checkMapKey, given, depth + 1)
        : run.readAt(source, place, checkText, place, depth + 1);
      if (checksInput && !isInputOf(place, keyType, mode.asText())) {
        key = run.failAt(place, NOT_AN_INPUT);
      }
      const value = key === FAIL ? FAIL : run.readAt(source, place, writeValue, item, depth + 1);
      if (run.truncated) return FAIL;
      if (value === FAIL) isValid = false;
      else if (value !== undefined) {
        // A record's keys are text already, and stay as they are.
        entries.push([isMapMade ? key : form === 'map' ? spellKey(keyType, key) : place, value]);
      }
    }
    if (!isValid) return FAIL;
    return isMapMade ? new Map(entries) : objectFrom(entries as [string, unknown][]);
  };
}
