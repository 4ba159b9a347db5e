import { allOf, anyOf, Generator, integer, js, quote, variable, type Code } from '../compile/code';
import { readSlot, SLOT_STATE, type Slot } from '../compile/slot';
import { isTransform } from '../model/definition';
import { FAIL, type Reader } from '../model/run';
import type { Field, Layout } from '../model/shape';
import { contentOf, formOf } from '../model/structure';
import { isPlainObject } from '../values/objects';
import type { FieldLoop } from './field-loop';
import { BLANK, holdsThirdParty } from './instance';
import { hasSecrets } from './redact';
import { countsDefaults, countTest } from './sent-keys';

export type FieldSlot = Field & Slot;

/** Ends the code of a shape with a result. */
type Exit = (result: Code) => Code;

/** Every input inherits a key such as `toString`, so none would stay on the short cut. */
export const canUnroll = (layout: Layout): boolean =>
  !layout.fields.some(({ key, names, outputName }) =>
    [key, outputName, ...names].some((name) => name in Object.prototype),
  );

export const slotsOf = ({ fields }: Pick<Layout, 'fields'>): FieldSlot[] =>
  fields.map((field, index) => ({
    ...field,
    value: variable('value', index),
    spelled: field.names.length > 1 ? variable('key', index) : quote(field.wireName),
  }));

export function unrolledReader(loop: FieldLoop): Reader | undefined {
  if (!canUnroll(loop.layout)) return undefined;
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
  const slots = slotsOf(layout);
  const isKnown = anyOf(
    slots.flatMap(({ names }) => names.map((name) => js`key === ${quote(name)}`)),
  );
  const dropsOtherKeys = !layout.isStrict && !layout.rest && !layout.ignoresCase;

  const finish: Exit = countsDefaults(layout)
    ? (result) => exit(js`${code.ref(loop.noteDefaults)}(${result}, input)`)
    : exit;
  return js`fastPath: {
    if (input === undefined || input === null || depth >= run.maxDepth) break fastPath;
    if (input.constructor !== Object && !${code.ref(isPlainObject)}(input)) break fastPath;
    ${SLOT_STATE}
    ${layout.rules.length > 0 ? js`const ownParent = run.parent, ownKey = run.key;` : js``}
    let keyCount = 0;
    ${slots.map(pickUp)}
    for (const key in input) {
      if (!Object.prototype.hasOwnProperty.call(input, key)) break fastPath;
      if (${isKnown}) keyCount++;
      else if (run.droppedRoom > 0) break fastPath;
      ${dropsOtherKeys ? js`` : js`else if (!(${anyOf(layout.ignored.map((name) => js`key === ${quote(name)}`))})) break fastPath;`}
    }
    if (${miscounts(slots)}) break fastPath;
    ${slots.map((slot) => readSlot(code, slot, layout.mode))}
    ${layout.rules.length > 0 ? applyRules(code, loop, slots) : js``}
    if (!isValid) ${exit(code.ref(FAIL))}
    ${buildShape(code, loop, slots, finish)}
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

const countOf = (slots: readonly Slot[]): Code =>
  js`0 ${slots.map(({ value }) => js`+ (${value} === undefined ? 0 : 1)`)}`;

/** Loads the fields of a DTO. It leaves the block `fastPath` if the DTO has any other key. */
export const loadFields = (dto: Code, slots: readonly FieldSlot[]): Code => js`
  ${slots.map(({ key, value }) => js`let ${value} = ${dto}[${quote(key)}];`)}
  let left = ${countOf(slots)};
  for (const key in ${dto}) if (Object.prototype.hasOwnProperty.call(${dto}, key)) left--; else break fastPath;
  if (left !== 0) break fastPath;`;

/** A second spelling, an inherited value or an undefined one shows as a wrong count of keys. */
function miscounts(slots: readonly FieldSlot[]): Code {
  const differs = js`keyCount !== ${countOf(slots)}`;
  const hasAliases = slots.some(({ names }) => names.length > 1);
  return hasAliases ? differs : js`keyCount !== ${integer(slots.length)} && ${differs}`;
}

/** Whether a valid slot is sure to have a value. */
const isAlwaysSet = ({ definition }: Slot): boolean =>
  !definition.optional &&
  !definition.fallbacks &&
  !['members', 'text'].includes(contentOf(definition)) &&
  formOf(definition) !== 'opaque' &&
  !definition.steps.some(isTransform);

const arrayOf = (items: readonly Code[]): Code => js`[${items.map((item) => js`${item},`)}]`;

function applyRules(code: Generator, loop: FieldLoop, slots: readonly Slot[]): Code {
  const values = arrayOf(slots.map((slot) => slot.value));
  const spellings = arrayOf(slots.map((slot) => slot.spelled));
  // A count that is right needs no list of the values.
  const passes = loop.layout.rules.map(({ keys, check }) =>
    typeof check === 'function'
      ? js`false`
      : js`${code.ref(countTest(keys, check, loop.layout))}(input)`,
  );
  return js`run.parent = ownParent; run.key = ownKey;
    if (!(${allOf(passes)}) && !${code.ref(loop)}.applyRules({ input, values: ${values}, spellings: ${spellings} }, run)) isValid = false;`;
}

export function buildShape(
  code: Generator,
  loop: Pick<FieldLoop, 'layout' | 'struct' | 'build'>,
  slots: readonly FieldSlot[],
  exit: Exit,
): Code {
  const { layout, struct } = loop;
  if (struct ? !struct.hasNoConstructorCode : hasSecrets(layout) || holdsThirdParty(layout)) {
    return exit(js`${code.ref(loop)}.build(${arrayOf(slots.map((slot) => slot.value))}, run)`);
  }
  const blank = struct && js`new ${code.ref(struct.owner)}(${code.ref(BLANK)})`;
  return buildObject(
    slots.map((slot) => ({ ...slot, isAlwaysSet: isAlwaysSet(slot) })),
    (result) => exit(layout.mode.freeze ? js`Object.freeze(${result})` : result),
    blank,
  );
}

interface Property {
  readonly key: string;
  /** It is left out where this variable is undefined. */
  readonly value: Code;
  readonly isAlwaysSet?: boolean;
}

/** Fills `blank`, or makes a plain object: as a literal, which is faster, if no property is missing. */
export function buildObject(properties: readonly Property[], exit: Exit, blank?: Code): Code {
  const isSet = ({ value, isAlwaysSet }: Property): Code =>
    isAlwaysSet ? js`true` : js`${value} !== undefined`;
  const entry = ({ key, value }: Property): Code => js`[${quote(key)}] = ${value}`;
  const oneByOne = js`const result = ${blank ?? js`{}`};
    ${properties.map((property) => js`if (${isSet(property)}) result${entry(property)};`)}
    ${exit(js`result`)}`;
  if (blank) return oneByOne;
  const literal = exit(js`{ ${properties.map(({ key, value }) => js`${quote(key)}: ${value},`)} }`);
  return properties.every((property) => property.isAlwaysSet)
    ? literal
    : js`if (${allOf(properties.map(isSet))}) ${literal} ${oneByOne}`;
}
