import { allOf, Generator, js, type Code } from '../compile/code';
import { isTransform, type Definition } from '../model/definition';
import type { Style } from '../model/kind';
import type { Shape } from '../model/shape';
import { write } from '../write/write';
import { buildObject, canUnroll, loadFields, slotsOf } from './unroll-read';
import { isHidden, keyIn, shapeWriterOf, type ShapeWriter } from './write';

/** `writeFields`, unrolled. A value with any other key goes to `plain`. */
export function unrolledWriter(
  shape: Shape,
  outer: Style,
  plain: ShapeWriter,
): ShapeWriter | undefined {
  const layout = shape.layout(outer.mode);
  if (!canUnroll(layout)) return undefined;
  const style = { ...outer, mode: layout.mode };
  const code = new Generator();
  const slots = slotsOf(layout);
  const properties = slots
    .filter(({ definition }) => !isHidden(definition, style))
    .map((slot) => ({
      key: keyIn(style, slot),
      value: slot.value,
      written: writeValue(code, slot.definition, slot.value, style),
    }));
  return code.build(js`function writeShape(dto) {
    fastPath: {
      ${loadFields(js`dto`, slots)}
      ${buildObject(properties, (result) => js`return ${result};`)}
    }
    return ${code.ref(plain)}(dto);
  }`) as ShapeWriter | undefined;
}

/** An expression for what `write` gives, which calls it only for an unusual value. */
function writeValue(code: Generator, definition: Definition, value: Code, style: Style): Code {
  const { kind, steps, serialize } = definition;
  const { structure } = kind;
  const slow = js`${code.ref(write)}(${code.ref(definition)}, ${value}, ${code.ref(style)})`;
  const call = (test: Code, act: unknown): Code =>
    js`${test} ? ${code.ref(act)}(${value}) : ${slow}`;
  if (steps.some(isTransform) || (serialize && style.isWire)) return slow;
  if (structure.form === 'scalar') {
    if (style.isWire && kind.write) {
      return call(js`${value} !== null && ${code.ref(kind.owns)}(${value})`, kind.write);
    }
    return js`typeof ${value} !== 'object' ? ${value} : ${slow}`;
  }
  if (structure.form === 'shape') {
    const { owner = Object, defaultToJSON } = structure.struct ?? {};
    const tests = [js`${value}?.constructor === ${code.ref(owner)}`];
    if (defaultToJSON && style.isWire)
      tests.push(js`${value}.toJSON === ${code.ref(defaultToJSON)}`);
    return call(allOf(tests), shapeWriterOf(structure, style));
  }
  if (structure.form !== 'array') return slow;
  const inner = new Generator();
  const writeItems = inner.build(js`function writeItems(items) {
    const written = new Array(items.length);
    for (let index = 0; index < written.length; index++) {
      const item = items[index];
      written[index] = ${writeValue(inner, structure.items[0] as Definition, js`item`, style)};
    }
    return written;
  }`);
  return call(js`Array.isArray(${value})`, writeItems);
}
