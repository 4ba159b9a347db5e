import { allOf, anyOf, Generator, integer, js, quote, variable, type Code } from '../compile/code';
import { readSlot, SLOT_STATE, type Slot } from '../compile/slot';
import { isTransform } from '../model/definition';
import { FAIL, type Reader } from '../model/run';
import type { Field } from '../model/shape';
import { formOf } from '../model/structure';
import { isPlainObject } from '../values/objects';
import type { FieldLoop } from './field-loop';
import { BLANK } from './ticket';

type FieldSlot = Field & Slot;

/** Ends the code of a shape with a result. */
type Exit = (result: Code) => Code;

/** Every input inherits a key such as `toString`, so none would stay on the short cut. */
export const canUnroll = ({ layout }: FieldLoop): boolean =>
  !layout.fields.some(({ names }) => names.some((name) => name in Object.prototype));

export function unrolledReader(loop: FieldLoop): Reader | undefined {
  if (!canUnroll(loop)) return undefined;
  const code = new Generator();
  const body = unrollShape(code, loop, (result) => js`return ${result};`);
  return code.build(js`function readShape(input, run, depth) { ${body} }`) as Reader | undefined;
}

/**
 * A shape's field loop, unrolled, for `input`. It first looks only at the keys, and hands any
 * unusual input to the field loop before a field has been read, so nothing is read twice.
 */
export function unrollShape(code: Generator, loop: FieldLoop, exit: Exit): Code {
  const { layout } = loop;
  const slots = layout.fields.map((field, index): FieldSlot => ({
    ...field,
    value: variable('value', index),
    spelled: field.names.length > 1 ? variable('key', index) : quote(field.wireName),
  }));
  const isKnown = anyOf(
    slots.flatMap(({ names }) => names.map((name) => js`key === ${quote(name)}`)),
  );
  const dropsOtherKeys = !layout.isStrict && !layout.rest && !layout.ignoresCase;

  return js`usual: {
    if (input === undefined || input === null || depth >= run.maxDepth) break usual;
    if (input.constructor !== Object && !${code.ref(isPlainObject)}(input)) break usual;
    ${SLOT_STATE}
    let keyCount = 0;
    ${slots.map(pickUp)}
    for (const key in input) {
      if (!Object.prototype.hasOwnProperty.call(input, key)) break usual;
      if (${isKnown}) keyCount++;
      ${dropsOtherKeys ? js`` : js`else break usual;`}
    }
    if (${miscounts(slots)}) break usual;
    ${slots.map((slot) => readSlot(code, slot, layout.mode))}
    ${layout.rules.length > 0 ? applyRules(code, loop, slots) : js``}
    if (!isValid) ${exit(code.ref(FAIL))}
    ${build(code, loop, slots, exit)}
  }
  ${exit(js`${code.ref(loop)}.read(input, run, depth)`)}`;
}

function pickUp({ value, spelled, names, wireName }: FieldSlot): Code {
  const others = names
    .slice(1)
    .map(
      (name) =>
        js`if (${value} === undefined && (${value} = input[${quote(name)}]) !== undefined) ${spelled} = ${quote(name)};`,
    );
  return js`let ${value} = input[${quote(wireName)}];
    ${others.length > 0 ? js`let ${spelled} = ${quote(wireName)}; ${others}` : js``}`;
}

/** A second spelling, an inherited value or an undefined one shows as a wrong count of keys. */
function miscounts(slots: readonly FieldSlot[]): Code {
  const differs = js`keyCount !== 0 ${slots.map(({ value }) => js`+ (${value} === undefined ? 0 : 1)`)}`;
  const hasAliases = slots.some(({ names }) => names.length > 1);
  return hasAliases ? differs : js`keyCount !== ${integer(slots.length)} && ${differs}`;
}

/** Whether a valid slot is sure to have a value. */
const isAlwaysSet = ({ definition }: Slot): boolean =>
  !definition.optional &&
  !['union', 'lazy', 'opaque', 'json'].includes(formOf(definition)) &&
  !definition.steps.some(isTransform);

const arrayOf = (items: readonly Code[]): Code => js`[${items.map((item) => js`${item},`)}]`;

function applyRules(code: Generator, loop: FieldLoop, slots: readonly Slot[]): Code {
  const values = arrayOf(slots.map((slot) => slot.value));
  const spellings = arrayOf(slots.map((slot) => slot.spelled));
  return js`if (!${code.ref(loop)}.applyRules(${values}, ${spellings}, run)) isValid = false;`;
}

function build(code: Generator, loop: FieldLoop, slots: readonly FieldSlot[], exit: Exit): Code {
  const { layout, struct } = loop;
  if (struct ? !struct.isPassive : loop.hasSecrets) {
    return exit(js`${code.ref(loop)}.build(${arrayOf(slots.map((slot) => slot.value))})`);
  }
  const finish = (result: Code): Code =>
    exit(layout.mode.freeze ? js`Object.freeze(${result})` : result);
  const assign = (slot: FieldSlot): Code => {
    const assignment = js`result[${quote(slot.key)}] = ${slot.value};`;
    return isAlwaysSet(slot) ? assignment : js`if (${slot.value} !== undefined) ${assignment}`;
  };
  const oneByOne = js`
    const result = ${struct ? js`new ${code.ref(struct.owner)}(${code.ref(BLANK)})` : js`{}`};
    ${slots.map(assign)}
    ${finish(js`result`)}`;
  if (struct) return oneByOne;
  const whole = finish(js`{ ${slots.map(({ key, value }) => js`${quote(key)}: ${value},`)} }`);
  const doubtful = slots.filter((slot) => !isAlwaysSet(slot));
  if (doubtful.length === 0) return whole;
  return js`if (${allOf(doubtful.map(({ value }) => js`${value} !== undefined`))}) ${whole} ${oneByOne}`;
}
