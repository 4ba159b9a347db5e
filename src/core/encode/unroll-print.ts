import { Generator, integer, js, packed, quote, type Code } from '../compile/code';
import { isTransform, type Definition } from '../model/definition';
import { cachedByMode, type Mode } from '../model/mode';
import { FAIL, type Run } from '../model/run';
import type { Field, Shape } from '../model/shape';
import { isFile, scalarOf, shapesOf } from '../model/structure';
import { canUnroll } from '../shape/unroll-read';
import { isRecord, objectFrom } from '../values/objects';
import { isSecret, mayTransform } from '../write/write';
import { isScalarOf, mayBeNull } from './fit';
import { hasOwnToJSON } from './fit-shape';
import { candidatesFor } from './fit-union';
import { plainJson } from './plain';
import type { Sink } from './sink';

/** Adds a value's JSON to a sink. Tells whether it fits; the plain way then says why it does not. */
export type Printer = (value: unknown, sink: Sink, run: Run, depth: number) => boolean;

/** The short cut for a value that is there. There is none where the user's code has a say in its form. */
export const unrolledPrinter = cachedByMode((definition: Definition, mode): Printer | null => {
  if (definition.serialize ?? definition.steps.some(isTransform)) return null;
  const { structure } = definition.kind;
  if (structure.form === 'shape') return shapePrinter(structure, mode);
  if (structure.form === 'array') return arrayPrinter(structure.items[0] as Definition, mode);
  if (mayTransform(definition)) return null;
  if (structure.form === 'lazy') return dispatch(definition, mode, () => [structure.target()]);
  return structure.form === 'union' && shapesOf(definition).length > 0
    ? dispatch(definition, mode, (value) =>
        isRecord(value) ? candidatesFor(structure, value) : [],
      )
    : null;
});

/** Hands a value to the only type that may take it. */
function dispatch(
  definition: Definition,
  mode: Mode,
  candidates: (value: unknown) => readonly Definition[],
): Printer {
  const style = { isWire: true, mode };
  return (value, sink, run, depth) => {
    const [only, other] = candidates(value);
    const print = only && !other && unrolledPrinter(only, mode);
    if (print) return print(value, sink, run, depth);
    const text = plainJson(definition, value, style, run, depth);
    if (typeof text === 'string') sink.json(text);
    return typeof text === 'string';
  };
}

function shapePrinter(shape: Shape, outer: Mode): Printer | null {
  const layout = shape.layout(outer);
  if (layout.rest ?? (hasOwnToJSON(shape) || !canUnroll(layout))) return null;
  const code = new Generator();
  // As an object orders its keys: those that look like indexes come first.
  const fields = Object.values(
    objectFrom(layout.fields.map((field) => [field.outputName, field])),
  ) as Field[];
  const members = fields
    .filter(({ definition }) => !isSecret(definition))
    .map(
      ({ key, outputName, definition }) => js`value = row[${quote(key)}];
      ${printMember(code, definition, layout.mode, `${JSON.stringify(outputName)}:`, js`run.parent = row; run.key = ${quote(key)};`)}`,
    );
  return (code.build(js`function printShape(row, sink, run, depth) {
    const isUsual = row.constructor === Object || row.constructor === ${code.ref(shape.struct?.owner ?? Object)};
    if (depth >= run.maxDepth || !(isUsual || ${code.ref(isRecord)}(row))) return false;
    let value, end;
    ${constant('{')}
    ${members}
    sink.close(0x7d);
    return true;
  }`) ?? null) as Printer | null;
}

function arrayPrinter(item: Definition, mode: Mode): Printer | null {
  const code = new Generator();
  return (code.build(js`function printItems(items, sink, run, depth) {
    if (depth >= run.maxDepth || !Array.isArray(items)) return false;
    let value, end;
    ${constant('[')}
    for (let index = 0; index < items.length; index++) {
      value = items[index];
      ${printMember(code, item, mode, '', js`run.parent = items; run.key = index;`)}
    }
    sink.close(0x5d);
    return true;
  }`) ?? null) as Printer | null;
}

/** Prints `value` after its label, which an item of a list does not have, and then a comma. */
function printMember(
  code: Generator,
  definition: Definition,
  mode: Mode,
  label: string,
  setsPlace: Code,
): Code {
  const member = (print: Code): Code =>
    js`{ ${constant(label)} ${print} sink.bytes[sink.end++] = 0x2c; }`;
  const slow = js`{
    ${setsPlace}
    const text = ${code.ref(plainJson)}(${code.ref(definition)}, value, ${code.ref({ isWire: true, mode })}, run, depth + 1);
    if (text === ${code.ref(FAIL)}) return false;
    ${label ? js`if (text !== undefined)` : js``} ${member(js`sink.json(text ?? 'null');`)}
  }`;
  const branches: [test: Code, act: Code][] = [];
  if (definition.nullable) branches.push([js`value === null`, member(js`sink.ascii('null');`)]);
  if (label && definition.optional && !definition.default) {
    branches.push([
      mayBeNull(definition) ? js`value === undefined` : js`value === undefined || value === null`,
      js`{}`,
    ]);
  }
  const print = unrolledPrinter(definition, mode);
  const { kind, serialize } = definition;
  if (print) {
    branches.push([
      js`value !== undefined && value !== null`,
      member(js`if (!${code.ref(print)}(value, sink, run, depth + 1)) return false;`),
    ]);
  } else if (
    scalarOf(definition) &&
    !isFile(definition) &&
    !serialize &&
    !mayTransform(definition)
  ) {
    const toWire = kind.write ? js`value = ${code.ref(kind.write)}(value);` : js``;
    branches.push([
      js`typeof value === 'object' ? ${code.ref(isScalarOf)}(${code.ref(kind)}, value) : ${code.ref(kind.owns)}(value)`,
      member(js`${toWire}
        if (typeof value === 'string') sink.string(value);
        else if (typeof value === 'number') sink.number(value);
        else sink.ascii(String(value));`),
    ]);
  }
  return js`${branches.map(([test, act]) => js`if (${test}) ${act} else`)} ${slow}`;
}

/** Prints a text that is known now, four bytes at a time. */
function constant(text: string): Code {
  const { length, words } = packed(text);
  const stores = words.map(
    (word, index) => js`sink.view.setInt32(end + ${integer(index * 4)}, ${integer(word)}, true);`,
  );
  return js`sink.reserve(${integer(length)}); end = sink.end; ${stores} sink.end = end + ${integer(length)};`;
}
