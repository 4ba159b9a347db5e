import { isRule, type Definition, type Scalar } from '../definition';
import type { Mode } from '../mode';
import { kindReaderOf, ownMode, readerOf } from '../parse/reader';
import { FAIL } from '../parse/run';
import { allOf, js, type Code, type Generator } from './code';

/** The variables that `readSlot` needs around it. `depth` becomes that of the slots. */
export const SLOT_STATE = js`let quick, isValid = true, mark = run.notes.length; depth++;`;

/**
 * Code that replaces the input in the variable `value` by what it reads as: through pure
 * inline tests if they pass, and otherwise through the type's own closure.
 */
export function readSlot(
  code: Generator,
  definition: Definition,
  mode: Mode,
  value: Code,
  key: Code,
): Code {
  const slow = js`{
    ${value} = ${callReader(code, definition, mode, value)};
    if (run.notes.length !== mark) mark = run.locate(mark, ${key});
    if (${value} === ${code.ref(FAIL)}) {
      if (run.truncated) return ${value};
      isValid = false;
    }
  }`;
  const test = quickTest(code, definition, ownMode(definition, mode), value);
  const read = test ? js`if (${test}) ${value} = quick; else ${slow}` : slow;
  const mayBeAbsent = definition.optional && !definition.default;
  return mayBeAbsent ? js`if (${value} !== undefined) { ${read} }` : read;
}

function callReader(code: Generator, definition: Definition, mode: Mode, value: Code): Code {
  const { kind, steps, coerce } = definition;
  const whole = js`${code.ref(readerOf(definition, mode))}(${value}, run, depth)`;
  if (kind.scalar ?? (mode.isText || coerce || steps.length > 0)) return whole;
  const direct = js`${code.ref(kindReaderOf(kind, mode))}(${value}, run, depth)`;
  return js`${value} === undefined || ${value} === null ? ${whole} : ${direct}`;
}

/** A condition that leaves the finished value in `quick`. None where the user's code has a say. */
function quickTest(
  code: Generator,
  { kind, steps }: Definition,
  mode: Mode,
  value: Code,
): Code | undefined {
  if (!kind.scalar || steps.some(isRule)) return undefined;
  const stepTests = steps.flatMap((step) => {
    if ('clean' in step) return js`(quick = ${code.ref(step.clean)}(quick), true)`;
    return 'test' in step ? js`${code.ref(step.test)}(quick)` : [];
  });
  return allOf([scalarTest(code, kind.scalar, mode, value), ...stepTests]);
}

function scalarTest(code: Generator, scalar: Scalar, mode: Mode, value: Code): Code {
  const converts = (convert: unknown): Code =>
    js`(quick = ${code.ref(convert)}(${value})) !== undefined`;
  if (mode.isText) {
    return js`typeof ${value} === 'string' && ${value} !== '' && ${converts(scalar.fromText)}`;
  }
  return scalar.is ? js`${code.ref(scalar.is)}(quick = ${value})` : converts(scalar.convert);
}
