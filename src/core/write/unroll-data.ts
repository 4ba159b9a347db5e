import { allOf, Generator, js, type Code } from '../compile/code';
import { cachedByMode, type Mode } from '../model/mode';
import type { Shape } from '../model/shape';
import { buildObject, canUnroll, loadFields, slotsOf } from '../shape/unroll-read';
import { cached } from '../values/cache';
import type { Dictionary } from '../values/objects';
import { writeDto, writeFields } from './dto';
import { planFields, type Plan } from './plan';
import type { Target } from './target';

type DtoWriter = (dto: Dictionary) => Dictionary;

const writersFor = cached((target: Target) =>
  cachedByMode((shape: Shape, mode) => unroll(shape, mode, target) ?? null),
);

/** A shape's plan for `toJSON` or `toObject`, unrolled. A DTO with any other key goes to the plain writer. */
export const unrolledDataWriter = (
  shape: Shape,
  mode: Mode,
  target: Target,
): DtoWriter | undefined => writersFor(target)(shape, mode) ?? undefined;

function unroll(shape: Shape, mode: Mode, target: Target): DtoWriter | undefined {
  const layout = shape.layout(mode);
  if (!canUnroll(layout)) return undefined;
  const code = new Generator();
  const slots = slotsOf(layout);
  const fieldsPlan = planFields(shape, mode, target);
  const { fields } = fieldsPlan;
  const valueOf = (key: string): Code => slots.find((slot) => slot.key === key)?.value as Code;
  const conversions = fields.map(({ key, plan }) => {
    const value = valueOf(key);
    return js`if (${value} !== undefined) ${value} = ${writeValue(code, plan, value)};`;
  });
  const properties = fields.map(({ key, name }) => ({ key: name, value: valueOf(key) }));
  return code.build(js`function writeShape(dto) {
    fastPath: {
      ${loadFields(js`dto`, slots)}
      ${conversions}
      ${buildObject(properties, (result) => js`return ${result};`)}
    }
    return ${code.ref(writeFields)}(${code.ref(fieldsPlan)}, dto, ${code.ref(target)});
  }`) as DtoWriter | undefined;
}

/** An expression for what the plain writer gives, which calls it only for an unusual value. */
function writeValue(code: Generator, plan: Plan, value: Code): Code {
  const { conversion, mode, target } = plan;
  const slow = js`${code.ref(writeDto)}(${code.ref(plan)}, ${value})`;
  const call = (tests: Code[], act: unknown): Code =>
    act ? js`${allOf(tests)} ? ${code.ref(act)}(${value}) : ${slow}` : slow;
  switch (conversion.by) {
    case 'scalar':
      return conversion.write
        ? call(
            [js`${value} !== null`, js`${code.ref(plan.definition.kind.owns)}(${value})`],
            conversion.write,
          )
        : js`typeof ${value} !== 'object' && typeof ${value} !== 'bigint' ? ${value} : ${slow}`;
    case 'fields':
    case 'toJSON': {
      const { shape } = conversion;
      const { owner = Object, defaultToJSON } = shape.struct ?? {};
      const tests = [js`${value}?.constructor === ${code.ref(owner)}`];
      if (conversion.by === 'toJSON') {
        tests.push(js`${value}.toJSON === ${code.ref(defaultToJSON)}`);
      }
      return call(tests, unrolledDataWriter(shape, mode, target));
    }
    case 'items':
      return conversion.list.form === 'array'
        ? call([js`Array.isArray(${value})`], itemsWriter(conversion.items[0] as Plan))
        : slow;
    default:
      return slow;
  }
}

function itemsWriter(item: Plan): unknown {
  const code = new Generator();
  return code.build(js`function writeItems(items) {
    const written = new Array(items.length);
    for (let index = 0; index < written.length; index++) {
      const item = items[index];
      written[index] = ${writeValue(code, item, js`item`)};
    }
    return written;
  }`);
}
