import { FAIL, type Reader } from '../parse/run';
import type { Field } from '../struct/layout';
import type { ShapeReader } from '../struct/reader';
import { BLANK } from '../struct/ticket';
import { allOf, Generator, js, quote, variable, type Code } from './code';
import { readSlot, SLOT_STATE } from './slot';

interface Slot extends Field {
  /** The variable that holds the field's input, and then its value. */
  readonly value: Code;
  /** The key as the client spelled it. */
  readonly spelled: Code;
}

/**
 * A shape's plain reader, unrolled. It first looks only at the keys, and hands any unusual
 * input to the plain reader before a field has been read, so nothing is read twice.
 */
export function generateShapeReader(plain: ShapeReader): Reader | undefined {
  const { layout } = plain;
  const code = new Generator();
  const slots = layout.fields.map((field, index): Slot => ({
    ...field,
    value: variable('value', index),
    spelled: field.names.length > 1 ? variable('key', index) : quote(field.wireName),
  }));
  const handOver = js`return ${code.ref(plain)}.read(input, run, depth);`;
  const dropsOtherKeys = !layout.isStrict && !layout.rest && !layout.ignoresCase;

  return code.build(js`function readShape(input, run, depth) {
    if (typeof input !== 'object' || input === null || depth >= run.maxDepth) ${handOver}
    if (input.constructor !== Object && !${code.ref(plain)}.isData(input)) ${handOver}
    ${slots.map(declare)}
    for (const key in input) {
      if (!Object.prototype.hasOwnProperty.call(input, key)) continue;
      switch (key) {
        ${slots.map((slot) => pickUp(slot, handOver))}
        default: ${dropsOtherKeys ? js`` : handOver}
      }
    }
    ${SLOT_STATE}
    ${slots.map((slot) => readSlot(code, slot.definition, layout.mode, slot.value, slot.spelled))}
    ${layout.rules.length > 0 ? applyRules(code, plain, slots) : js``}
    if (!isValid) return ${code.ref(FAIL)};
    ${build(code, plain, slots)}
  }`) as Reader | undefined;
}

function declare({ value, spelled, names, wireName }: Slot): Code {
  return names.length > 1 ? js`let ${value}, ${spelled} = ${quote(wireName)};` : js`let ${value};`;
}

function pickUp({ value, spelled, names }: Slot, handOver: Code): Code {
  const cases = names.map((name) => {
    const take = js`${value} = input[${quote(name)}]`;
    if (names.length === 1) return js`case ${quote(name)}: ${take}; break;`;
    return js`case ${quote(name)}:
      if (${value} !== undefined) ${handOver}
      if ((${take}) !== undefined) ${spelled} = key;
      break;`;
  });
  return js`${cases}`;
}

const listOf = (items: readonly Code[]): Code => js`[${items.map((item) => js`${item},`)}]`;

function applyRules(code: Generator, plain: ShapeReader, slots: readonly Slot[]): Code {
  const values = listOf(slots.map((slot) => slot.value));
  const spellings = listOf(slots.map((slot) => slot.spelled));
  return js`if (!${code.ref(plain)}.applyRules(${values}, ${spellings}, run)) isValid = false;`;
}

function build(code: Generator, plain: ShapeReader, slots: readonly Slot[]): Code {
  const { layout, struct } = plain;
  if (struct ? !struct.isPassive : plain.hasSecrets) {
    return js`return ${code.ref(plain)}.build(${listOf(slots.map((slot) => slot.value))});`;
  }
  const finish = (result: Code): Code =>
    layout.mode.freeze ? js`return Object.freeze(${result});` : js`return ${result};`;
  const oneByOne = js`
    const result = ${struct ? js`new ${code.ref(struct.owner)}(${code.ref(BLANK)})` : js`{}`};
    ${slots.map(({ key, value }) => js`if (${value} !== undefined) result[${quote(key)}] = ${value};`)}
    ${finish(js`result`)}`;
  if (struct) return oneByOne;
  const literal = js`{ ${slots.map(({ key, value }) => js`${quote(key)}: ${value},`)} }`;
  const isWhole = allOf(slots.map(({ value }) => js`${value} !== undefined`));
  return js`if (${isWhole}) ${finish(literal)} ${oneByOne}`;
}
