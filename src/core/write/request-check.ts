import type { RawIssue } from '../issues/issue';
import { tryJson } from '../json/input';
import {
  bare,
  inputsOf,
  isRequired,
  isRule,
  isTransform,
  ownMode,
  type Definition,
} from '../model/definition';
import { inputTypeOf } from '../model/kind';
import type { Mode } from '../model/mode';
import { FAIL, Run } from '../model/run';
import { membersOf, shapeOf, typesIn } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import { passesBuiltIns } from '../parse/steps';
import { callsUser } from '../parse/verify';
import { typeUnder } from '../shape/secrets';
import { getOwn, isArray, isRecord, type Dictionary } from '../values/objects';

export const NOT_AN_INPUT: RawIssue = {
  code: 'custom',
  message:
    'has a transform, and the server would reject its output. Encode the input with a type that has no transform',
};

/** Whether a type's built-in checks take this JSON. None of the user's code runs. */
export function isInputOf(input: unknown, type: Definition, mode: Mode): boolean {
  if (input === undefined) return !isRequired(type);
  if (input === null && type.nullable) return true;
  const { kind, steps } = type;
  const end = steps.findIndex(isTransform);
  const checks = steps.slice(0, end < 0 ? undefined : end).filter((step) => !isRule(step));
  if (!typesIn(bare(kind)).some(callsUser)) {
    return fullReaderOf({ ...type, steps: checks }, mode)(input, new Run(), 0) !== FAIL;
  }
  const own = ownMode(type, mode);
  if (!inputsOf(type, mode).includes(inputTypeOf(input))) return false;
  if (kind.structure.form === 'json') {
    const json = tryJson(input as string, {});
    return json !== undefined && isInputOf(json.value, kind.structure.inner, mode);
  }
  const members = membersOf(type);
  if (members.length > 0) return members.some((member) => isInputOf(input, member, own));
  const layout = shapeOf(type)?.layout(own);
  if (layout) {
    const isUnknown = (key: string): boolean =>
      layout.indexOf(key) === undefined && !layout.ignores(key);
    if (layout.isStrict && Object.keys(input as Dictionary).some(isUnknown)) return false;
    return layout.fields.every(({ names, definition }) => {
      const sent = names.map((name) => getOwn(input as Dictionary, name));
      return isInputOf(
        sent.find((value) => value !== undefined),
        definition,
        layout.mode,
      );
    });
  }
  if (!isArray(input) && !isRecord(input)) return true;
  return (
    passesBuiltIns(checks, input) &&
    Object.entries(input).every(([key, item]) => {
      const inner = typeUnder(type, key);
      return !inner || isInputOf(item, inner, own);
    })
  );
}
