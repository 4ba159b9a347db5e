import { Generator, js, type Code } from '../compile/code';
import { readSlot, SLOT_STATE } from '../compile/slot';
import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { FAIL } from '../model/run';
import { shapeOf } from '../model/structure';
import type { ItemsReader } from '../parse/items';
import { fieldLoopOf } from './field-loop';
import { canUnroll, unrollShape } from './unroll-read';

export function unrolledItems(item: Definition, mode: Mode): ItemsReader | undefined {
  const code = new Generator();
  return code.build(js`function readItems(items, count, run, depth) {
    const values = new Array(count);
    ${SLOT_STATE}
    for (let index = 0; index < count; index++) {
      let value = items[index];
      ${readItem(code, item, mode)}
      if (!isValid && run.truncated) break;
      values[index] = value;
    }
    return isValid ? values : ${code.ref(FAIL)};
  }`) as ItemsReader | undefined;
}

/** A shape is unrolled inside the loop, since V8 does not inline a function of that size. */
function readItem(code: Generator, definition: Definition, mode: Mode): Code {
  const shape = shapeOf(definition);
  const loop = shape && fieldLoopOf(shape, mode);
  const slot = { definition, value: js`value`, spelled: js`index`, parent: js`items` };
  if (!loop || !canUnroll(loop.layout)) return readSlot(code, slot, mode);
  const unrolled = js`{
    const input = value, itemDepth = depth + 1;
    shape: {
      const depth = itemDepth;
      ${unrollShape(code, loop, (result) => js`{ value = ${result}; break shape; }`)}
    }
  }`;
  return readSlot(code, slot, mode, unrolled);
}
