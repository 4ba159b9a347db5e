import { type Definition, isPipe, ownMode, pipedTypesOf } from '../model/definition';
import type { Mode } from '../model/mode';
import { FAIL, type Reader } from '../model/run';
import { formOf, membersOf, scalarOf, type Scalar } from '../model/structure';
import { baseReaderOf, fullReaderOf } from '../parse/readers';
import { callsUser } from '../parse/verify';
import { Verbatim } from '../text/markers';
import { allOf, js, type Code, type Generator } from './code';

/** The variables that slots need around them, beside `run` and `depth`. */
export const SLOT_STATE = js`let quick, isValid = true, mark = run.log.length;`;

/** A field or an item in generated code. */
export interface Slot {
  readonly definition: Definition;
  /** The variable that holds its input, and then its value. */
  readonly value: Code;
  /** Its key as the client spelled it, or its index. */
  readonly spelled: Code;
  /** The variable of the raw object or list that holds it, if that is not `input`. */
  readonly parent?: Code;
}

/**
 * Reads a slot through pure inline tests if they pass, and otherwise through its type's closure.
 * `unrolled` is code that stands in for the closure of the base type.
 */
export function readSlot(code: Generator, slot: Slot, mode: Mode, unrolled?: Code): Code {
  const { definition, value, spelled, parent = js`input` } = slot;
  const slow = js`{
    ${looksAtPlace(definition) ? js`run.parent = ${parent}; run.key = ${spelled};` : js``}
    ${callReader(code, slot, mode, unrolled)}
    if (run.log.length !== mark) mark = run.locate(mark, ${spelled});
    if (${value} === ${code.ref(FAIL)}) isValid = false;
  }`;
  const test = quickTest(code, definition, ownMode(definition, mode), value);
  const read = test ? js`if (${test}) ${value} = quick; else ${slow}` : slow;
  const skipsMissing = definition.optional && !definition.default && !definition.ifMissing;
  return skipsMissing ? js`if (${value} !== undefined) { ${read} }` : read;
}

/** Whether the user's code may be told of a value's own place. */
const looksAtPlace = (definition: Definition): boolean =>
  callsUser(definition) ||
  formOf(definition) === 'json' ||
  [...membersOf(definition), ...pipedTypesOf(definition)].some(looksAtPlace);

function callReader(
  code: Generator,
  { definition, value }: Slot,
  mode: Mode,
  unrolled?: Code,
): Code {
  const { kind, steps, coerce, fallbacks, messages, missingValues } = definition;
  const call = (read: Reader): Code => js`${value} = ${code.ref(read)}(${value}, run, depth + 1);`;
  const whole = call(fullReaderOf(definition, mode));
  if (scalarOf(definition) ?? fallbacks ?? messages ?? (coerce || steps.length > 0)) return whole;
  // For a value that is there, the closure around the base type's would have nothing to add.
  const conditions = [
    mode.isText || missingValues ? js`typeof ${value} === 'object'` : js`${value} !== undefined`,
    js`${value} !== null`,
  ];
  if (mode.isText || missingValues) {
    conditions.push(js`!(${value} instanceof ${code.ref(Verbatim)})`);
  }
  if (mode.isText && kind.blank?.includes) {
    conditions.push(js`!${code.ref(kind.blank.includes)}(${value}, ${code.ref(mode)})`);
  }
  return js`if (${allOf(conditions)}) ${unrolled ?? call(baseReaderOf(kind, mode))} else ${whole}`;
}

/** A condition that leaves the finished value in `quick`. None where the user's code has a say. */
export function quickTest(
  code: Generator,
  definition: Definition,
  mode: Mode,
  value: Code,
): Code | undefined {
  const { steps } = definition;
  const scalar = scalarOf(definition);
  if (!scalar) return undefined;
  const stepTests = steps.map((step) => {
    if ('clean' in step) return js`(quick = ${code.ref(step.clean)}(quick), true)`;
    if ('test' in step) return js`${code.ref(step.test)}(quick)`;
    return isPipe(step)
      ? quickTest(code, step.to, ownMode(step.to, mode.with({ source: 'code' })), js`quick`)
      : undefined;
  });
  if (!stepTests.every((test) => test !== undefined)) return undefined;
  const isThere = (definition.missingValues ?? []).map(
    (missing) => js`${value} !== ${code.ref(missing)}`,
  );
  return allOf([...isThere, scalarTest(code, scalar, mode, value), ...stepTests]);
}

function scalarTest(code: Generator, scalar: Scalar, mode: Mode, value: Code): Code {
  const converts = (convert: unknown): Code =>
    js`(quick = ${code.ref(convert)}(${value})) !== undefined`;
  if (mode.isText) {
    return js`typeof ${value} === 'string' && ${value} !== '' && ${converts(scalar.fromText)}`;
  }
  return scalar.is ? js`${code.ref(scalar.is)}(quick = ${value})` : converts(scalar.convert);
}
