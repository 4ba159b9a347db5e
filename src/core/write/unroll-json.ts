import { Generator, integer, js, packed, quote, type Code } from '../compile/code';
import { FAIL, type Run } from '../model/run';
import { isFile, mayTransform, shapesOf } from '../model/structure';
import { holdsThirdParty } from '../shape/instance';
import { countsDefaults } from '../shape/sent-keys';
import { canUnroll } from '../shape/unroll-read';
import { isoString } from '../text/iso-string';
import { cached } from '../values/cache';
import { isRecord, objectFrom } from '../values/objects';
import { ByteWriter } from './byte-writer';
import type { FieldPlan, FieldsPlan, Plan } from './plan';
import { writerOf } from './row';
import { memberPlansOf } from './row-union';

/** Adds the JSON of a value that is there. Tells whether it fits; the plain writer then says why it does not. */
type JsonWriter = (value: unknown, out: ByteWriter, run: Run, depth: number) => boolean;

/** Past this, the bytes are not kept for the next call. */
const MAX_IDLE_BYTES = 4 * 1024 * 1024;

let idle: ByteWriter | undefined;

/** A row's plan, unrolled to write UTF-8. The bytes are only lent, and there are none for a mismatch. */
export function unrolledJsonWriter(
  plan: Plan,
): ((value: unknown, run: Run) => Uint8Array | undefined) | undefined {
  const write = jsonWriterOf(plan);
  if (!write) return undefined;
  return (value, run) => {
    // A getter may encode something else meanwhile.
    const out = idle ?? new ByteWriter();
    idle = undefined;
    out.end = 0;
    const fits = write(value, out, run, 0);
    if (out.bytes.length <= MAX_IDLE_BYTES) idle = out;
    return fits ? out.bytes.subarray(0, out.end) : undefined;
  };
}

const jsonWriterOf = cached((plan: Plan): JsonWriter | null => {
  const { conversion, definition } = plan;
  if (conversion.by === 'fields') return shapeWriter(conversion, plan) ?? null;
  if (conversion.by === 'items' && conversion.list.form === 'array') {
    return arrayWriter(conversion.items[0] as Plan, plan) ?? null;
  }
  // A transform's value may be left out.
  if (mayTransform(definition)) return null;
  if (conversion.by === 'lazy') return dispatch(plan, () => [conversion.inner()]);
  if (conversion.by !== 'member' || shapesOf(definition).length === 0) return null;
  const plansFor = memberPlansOf(plan);
  return dispatch(plan, (value) => (isRecord(value) ? plansFor(value) : []));
});

/** The plain writer's JSON. Undefined for a value that is left out. */
function plainJson(plan: Plan, value: unknown, run: Run, depth: number): unknown {
  const data = writerOf(plan)(value, run, depth);
  return data === FAIL ? FAIL : JSON.stringify(data);
}

const plainWriter =
  (plan: Plan): JsonWriter =>
  (value, out, run, depth) => {
    const text = plainJson(plan, value, run, depth);
    if (typeof text === 'string') out.json(text);
    return typeof text === 'string';
  };

/** Hands a value to the only plan that may take it. */
function dispatch(plan: Plan, plansFor: (value: unknown) => readonly Plan[]): JsonWriter {
  const plain = plainWriter(plan);
  return (value, out, run, depth) => {
    const [only, other] = plansFor(value);
    return ((only && !other && jsonWriterOf(only)) || plain)(value, out, run, depth);
  };
}

function shapeWriter({ shape, fields, rest }: FieldsPlan, plan: Plan): JsonWriter | undefined {
  const layout = shape.layout(plan.mode);
  // Only the plain writer tells a DTO from a row.
  const treatsDtosApart = rest !== 'omit' || countsDefaults(layout) || holdsThirdParty(layout);
  if (treatsDtosApart || !canUnroll(layout)) return undefined;
  const code = new Generator();
  // As an object orders its keys: those that look like indexes come first.
  const ordered = Object.values(
    objectFrom(fields.map((field) => [field.name, field])),
  ) as FieldPlan[];
  const members = ordered.map(
    ({ key, name, plan: field }) => js`value = row[${quote(key)}];
      ${writeMember(code, field, `${JSON.stringify(name)}:`, js`run.parent = row; run.key = ${quote(key)};`)}`,
  );
  const owner = shape.struct && code.ref(shape.struct.owner);
  // A subclass may have more secrets than its parent.
  const isRow = js`${code.ref(isRecord)}(row) ${owner ? js`&& !(row instanceof ${owner})` : js``}`;
  return code.build(js`function writeShape(row, out, run, depth) {
    if (depth >= run.maxDepth) return false;
    if (row.constructor !== Object && row.constructor !== ${owner ?? js`Object`} && !(${isRow})) {
      return ${code.ref(plainWriter(plan))}(row, out, run, depth);
    }
    let value, own, end;
    ${constant('{')}
    ${members}
    out.close(0x7d);
    return true;
  }`) as JsonWriter | undefined;
}

function arrayWriter(item: Plan, plan: Plan): JsonWriter | undefined {
  const code = new Generator();
  return code.build(js`function writeItems(items, out, run, depth) {
    if (depth >= run.maxDepth) return false;
    if (!Array.isArray(items)) return ${code.ref(plainWriter(plan))}(items, out, run, depth);
    let value, own, end;
    ${constant('[')}
    for (let index = 0; index < items.length; index++) {
      value = items[index];
      ${writeMember(code, item, '', js`run.parent = items; run.key = index;`)}
    }
    out.close(0x5d);
    return true;
  }`) as JsonWriter | undefined;
}

/** Writes `value` after its label, which an item of a list does not have, and then a comma. */
function writeMember(code: Generator, plan: Plan, label: string, setsPlace: Code): Code {
  const { ifMissing, ifNull, conversion, fromDriver } = plan;
  const member = (write: Code): Code =>
    js`{ ${constant(label)} ${write} out.bytes[out.end++] = 0x2c; }`;
  const slow = js`{
    ${setsPlace}
    const text = ${code.ref(plainJson)}(${code.ref(plan)}, value, run, depth + 1);
    if (text === ${code.ref(FAIL)}) return false;
    ${label ? js`if (text !== undefined)` : js``} ${member(js`out.json(text ?? 'null');`)}
  }`;
  const branches: [test: Code, act: Code][] = [];
  if (ifNull === 'write') branches.push([js`value === null`, member(js`out.ascii('null');`)]);
  if (label && ifMissing === 'omit') {
    const isMissing = js`value === undefined ${ifNull === 'missing' ? js`|| value === null` : js``}`;
    branches.push([isMissing, js`{}`]);
  }
  const write = jsonWriterOf(plan);
  if (write) {
    branches.push([
      js`value !== undefined && value !== null`,
      member(js`if (!${code.ref(write)}(value, out, run, depth + 1)) return false;`),
    ]);
  } else if (conversion.by === 'scalar' && !isFile(plan.definition)) {
    const { owns } = plan.definition.kind;
    const converts = fromDriver
      ? js`|| (own = ${code.ref(fromDriver)}(value)) !== undefined`
      : js``;
    branches.push([
      js`${code.ref(owns)}(own = value) ${converts}`,
      member(writeScalar(code, conversion.write)),
    ]);
  }
  return js`${branches.map(([test, act]) => js`if (${test}) ${act} else`)} ${slow}`;
}

/** Writes `own`, a value that its type owns. */
function writeScalar(code: Generator, toWire: unknown): Code {
  if (toWire === isoString) return js`out.datetime(own);`;
  return js`${toWire ? js`own = ${code.ref(toWire)}(own);` : js``}
    if (typeof own === 'string') out.string(own);
    else if (typeof own === 'number') out.number(own);
    else out.ascii(String(own));`;
}

/** Writes a text that is known now, four bytes at a time. */
function constant(text: string): Code {
  const { length, words } = packed(text);
  const stores = words.map(
    (word, index) => js`out.view.setInt32(end + ${integer(index * 4)}, ${integer(word)}, true);`,
  );
  return js`out.reserve(${integer(length)}); end = out.end; ${stores} out.end = end + ${integer(length)};`;
}
