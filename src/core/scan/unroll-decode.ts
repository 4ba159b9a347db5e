import { Generator, integer, js, type Code } from '../compile/code';
import { quickTest, type Slot } from '../compile/slot';
import { REQUIRED } from '../issues/common';
import { takesDigits } from '../json/input';
import { inputsOf, nativeInputsOf, ownMode, type Definition } from '../model/definition';
import type { Kind } from '../model/kind';
import { cachedByMode, type Mode } from '../model/mode';
import { FAIL, type Run } from '../model/run';
import type { Layout, Shape } from '../model/shape';
import { listOf, scalarOf, type Union } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import { maxCheckOf, pipelineOf } from '../parse/steps';
import { fieldLoopOf } from '../shape/field-loop';
import { findTags, tagMatcher } from '../shape/tagged';
import { buildObject, buildShape, canUnroll, slotsOf } from '../shape/unroll-read';
import { setOwn } from '../values/objects';
import type { Scanner } from './scanner';
import { container, findsKey, passesColon, SKIPS_VALUE } from './unroll-syntax';

/** Reads the value that starts at a byte, and leaves its end in `scanner.at`. It gives undefined to give up, as a list does past its `max`. */
export type Decoder = (scanner: Scanner, at: number, run: Run, depth: number) => unknown;

/**
 * What a decoder makes. A `dto` is finished, and is made only where none of the user's code has to
 * run. An `input` is what `JSON.parse` would give, without the undeclared keys, for the type's reader.
 */
export type Product = 'dto' | 'input';

/** No text holds a list this long, and V8 compares it faster than Infinity. */
const NO_MAX = 2 ** 30 - 1;

/** The decoder for the whole of a text. There is none where it would not help. */
export function unrolledDecoder(
  definition: Definition,
  mode: Mode,
  product: Product,
): Decoder | undefined {
  return !definition.coerce &&
    (DECODERS[product](definition.kind, mode) ?? DECODERS.input(definition.kind, mode))
    ? valueDecoder(definition, mode, product)
    : undefined;
}

function valueDecoder(definition: Definition, mode: Mode, product: Product): Decoder | undefined {
  const { kind, steps, nullable, coerce } = definition;
  const alone =
    product === 'dto' && steps.length === 0 && !nullable && !coerce && DECODERS.dto(kind, mode);
  if (alone) return alone;
  const code = new Generator();
  return code.build(js`function decodeValue(scanner, at, run, ownDepth) {
    const { bytes } = scanner, depth = ownDepth - 1;
    let value, quick;
    ${decodesValue(code, definition, mode, product, js`value`)}
    scanner.at = at;
    return value;
  }`) as Decoder | undefined;
}

/** Whether keys can be matched by their bytes. Half a surrogate pair in a text is encoded as U+FFFD. */
const hasPlainKeys = (layout: Layout): boolean =>
  canUnroll(layout) &&
  !layout.rest &&
  !layout.ignoresCase &&
  ![...layout.fields.flatMap(({ names }) => names), ...layout.ignored].join().includes('\ufffd');

const cacheFor = (product: Product) =>
  cachedByMode((kind: Kind, mode): Decoder | null => buildDecoder(kind, mode, product) ?? null);

const DECODERS = { dto: cacheFor('dto'), input: cacheFor('input') };

function buildDecoder({ structure }: Kind, mode: Mode, product: Product): Decoder | undefined {
  // A set, a union and a record have no short cut to their DTO, and are finished by their readers.
  const makesInput = product === 'input';
  switch (structure.form) {
    case 'shape':
      return hasPlainKeys(structure.layout(mode))
        ? shapeDecoder(structure, mode, product)
        : undefined;
    case 'lazy':
      return lateDecoder(structure.target(), mode, product);
    case 'array':
      return listDecoder(structure.items[0] as Definition, mode, product);
    case 'set':
      return makesInput ? listDecoder(structure.items[0] as Definition, mode, product) : undefined;
    case 'union':
      return makesInput ? taggedDecoder(structure, mode) : undefined;
    case 'record':
    case 'map':
      return makesInput ? entriesDecoder(structure.value, mode) : undefined;
    case 'tuple':
    case 'scalar':
    case 'json':
    case 'opaque':
    case 'untyped':
      return undefined;
  }
}

/** Reads a value of any type into the variable `value`. If it `mayStayUnset`, a missing value leaves that so. */
function decodesValue(
  code: Generator,
  definition: Definition,
  mode: Mode,
  product: Product,
  value: Code,
  mayStayUnset = false,
): Code {
  const { kind, steps, coerce, nullable, missingValues } = definition;
  const took = (read: Code): Code =>
    js`if ((${value} = ${read}) === undefined) return; at = scanner.at;`;
  const failed = (result: Code): Code =>
    js`(${value} = ${result}) === ${code.ref(FAIL)} || ${value} === undefined`;
  const max = product === 'dto' && maxCheckOf(definition);
  const byContainer = (decode: Decoder): Code =>
    took(
      js`${code.ref(decode)}(scanner, at, run, depth + 1, ${integer(max ? Number(max.highest) : NO_MAX)})`,
    );

  const readSingle = (read: Code, finish: Code): Code =>
    // A key that leaves no value would not show as repeated.
    missingValues && mayStayUnset
      ? js`${read} if (${code.ref(missingValues)}.includes(${value})) { if (!scanner.maySkip) return; ${value} = undefined; } else { ${finish} }`
      : js`${read} ${finish}`;
  const slow = (): Code =>
    js`if (${failed(js`${code.ref(fullReaderOf(definition, mode))}(${value}, run, depth + 1)`)}) return;`;
  const finished = product === 'dto' && !coerce && DECODERS.dto(kind, mode);
  if (finished) {
    const checks =
      steps.length > 0
        ? js`if (${failed(js`${code.ref(pipelineOf(steps, mode))}(${value}, run, depth + 1)`)}) return;`
        : js``;
    const read = js`{ ${byContainer(finished)} ${checks} }`;
    if (missingValues) {
      return js`if ((bytes[at] | 0x20) === 0x7b) ${read} else { ${readSingle(took(js`scanner.scalar(at, false)`), slow())} }`;
    }
    return nullable
      ? js`if (bytes[at] === 0x6e) { ${took(js`scanner.scalar(at, false)`)} } else ${read}`
      : read;
  }

  const keepsDigits = takesDigits(definition) ? js`true` : js`false`;
  const decode = !coerce && DECODERS.input(kind, mode);
  let read = took(js`${expectedToken(definition, keepsDigits)} scanner.any(at, ${keepsDigits})`);
  if (decode) {
    read = js`if (bytes[at] === ${listOf(definition) ? js`0x5b` : js`0x7b`}) { ${byContainer(decode)} } else { ${read} }`;
  }
  if (product === 'input') return read;
  const test = quickTest(code, definition, ownMode(definition, mode), value);
  return readSingle(read, test ? js`if (${test}) ${value} = quick; else ${slow()}` : slow());
}

/** The start of an expression that goes straight to the token that a type usually gets. */
function expectedToken(definition: Definition, keepsDigits: Code): Code {
  const [expected] = scalarOf(definition) ? nativeInputsOf(definition) : [];
  if (expected === 'string') return js`bytes[at] === 0x22 ? scanner.string(at) :`;
  return expected === 'number'
    ? js`(bytes[at] - 0x30) >>> 0 < 10 ? scanner.number(at, ${keepsDigits}) :`
    : js``;
}

function shapeDecoder(shape: Shape, outer: Mode, product: Product): Decoder | undefined {
  const code = new Generator();
  const layout = shape.layout(outer);
  const { mode } = layout;
  // An input keeps each spelling apart, for the reader to judge.
  const fields =
    product === 'dto'
      ? layout.fields
      : layout.fields.flatMap((field) =>
          field.names.map((name) => ({ ...field, key: name, names: [name] })),
        );
  const slots = slotsOf({ fields });
  const names = [...slots.flatMap((slot) => slot.names), ...layout.ignored];
  const cases = slots.map(
    ({ names: own, definition, value }) => js`
    ${own.map((name) => js`case ${integer(names.indexOf(name))}:`)}
      if (${value} !== undefined) return;
      ${decodesValue(code, definition, mode, product, value, own.length === 1)}
      break;`,
  );
  const exit = (result: Code): Code => js`return ${result};`;
  return container(code, '{}', {
    before: js`${slots.map(({ value }) => js`let ${value};`)}`,
    member: js`${findsKey(code, names)}
      switch (found) { ${cases} default: ${layout.isStrict ? js`if (found < 0) return;` : js``} ${SKIPS_VALUE} }`,
    after:
      product === 'input'
        ? buildObject(slots, exit)
        : js`${slots.map((slot) => fillsMissing(code, slot, mode))} ${buildShape(code, { layout, struct: shape.struct, build: (values, run) => fieldLoopOf(shape, outer).build(values, run) }, slots, exit)}`,
  });
}

function fillsMissing(code: Generator, { definition, value }: Slot, mode: Mode): Code {
  if (!definition.default) {
    return definition.optional
      ? js``
      : js`if (${value} === undefined) return void run.fail(${code.ref(REQUIRED)});`;
  }
  const fallback = js`${code.ref(fullReaderOf(definition, mode))}(undefined, run, depth + 1)`;
  return js`if (${value} === undefined && (${value} = ${fallback}) === ${code.ref(FAIL)}) return;`;
}

function listDecoder(item: Definition, mode: Mode, product: Product): Decoder | undefined {
  const code = new Generator();
  return container(code, '[]', {
    before: js`const items = [];`,
    member: js`let item;
      ${decodesValue(code, item, mode, product, js`item`)}
      if (items.push(item) > maxSize) return;`,
    // The first `push` has reserved 17 slots, and lists of one list take two bytes each.
    after: js`const list = items.length === 1 ? [items[0]] : items;
      return ${product === 'dto' && mode.freeze ? js`Object.freeze(list)` : js`list`};`,
  });
}

function entriesDecoder(item: Definition, mode: Mode): Decoder | undefined {
  const code = new Generator();
  return container(code, '{}', {
    before: js`const entries = {};`,
    member: js`const key = bytes[at] === 0x22 ? scanner.string(at) : undefined;
      if (key === undefined || (!scanner.maySkip && Object.hasOwn(entries, key))) return;
      at = scanner.at;
      ${passesColon(code)}
      let item;
      ${decodesValue(code, item, mode, 'input', js`item`)}
      ${code.ref(setOwn)}(entries, key, item);`,
    after: js`return entries;`,
  });
}

/** The target may be the type that is being generated, so its code waits for its first use. */
function lateDecoder(target: Definition, mode: Mode, product: Product): Decoder {
  let decode: Decoder | undefined;
  return (scanner, at, run, depth) =>
    (decode ??= valueDecoder(target, mode, product))?.(scanner, at, run, depth);
}

/** Looks ahead for the tag, and then reads the object as the member that it names. */
function taggedDecoder({ members, otherwise }: Union, mode: Mode): Decoder | undefined {
  const shapes = members
    .slice(0, otherwise && -1)
    .filter((member) => inputsOf(member, mode).includes('object'));
  const decoders = shapes.map((member) =>
    member.coerce ? null : DECODERS.input(member.kind, mode),
  );
  if (shapes.length === 1 && !otherwise) return decoders[0] ?? undefined;
  const tagged = findTags(shapes, mode);
  if (
    !tagged?.[0] ||
    !decoders.every(Boolean) ||
    !tagged.every(({ layout }) => hasPlainKeys(layout))
  ) {
    return undefined;
  }
  const code = new Generator();
  const findTag = container(code, '{}', {
    before: js``,
    member: js`${findsKey(code, [tagged[0].tag.wireName])}
      if (found === 0) return scanner.scalar(at, false);
      if ((at = scanner.skipValue(at)) < 0) return;`,
    after: js``,
  });
  const matchers = tagged.map(({ tag }) => tagMatcher(tag, mode));
  return (
    findTag &&
    ((scanner, at, run, depth) => {
      const { shift } = scanner;
      const tag = findTag(scanner, at, run, depth);
      scanner.shift = shift;
      return decoders[matchers.findIndex((matches) => matches(tag))]?.(scanner, at, run, depth);
    })
  );
}
