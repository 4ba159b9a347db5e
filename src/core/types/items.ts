import { Generator, js, type Code } from '../compile/code';
import { readSlot, SLOT_STATE } from '../compile/slot';
import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { FAIL, type Reader, type Run } from '../model/run';
import { shapeOf } from '../model/structure';
import { fullReaderOf } from '../parse/readers';
import { fieldLoopOf } from '../shape/field-loop';
import { canUnroll, unrollShape } from '../shape/unroll';

export type ItemsReader = (
  items: readonly unknown[],
  run: Run,
  depth: number,
) => unknown[] | typeof FAIL;

/** The plain loop over a list. */
export function plainItemsReader(readerAt: (index: number) => Reader): ItemsReader {
  return (items, run, depth) => {
    const values: unknown[] = [];
    let isValid = true;
    for (let index = 0; index < items.length; index++) {
      const value = run.readAt(index, readerAt(index), items[index], depth + 1);
      if (value === FAIL) {
        if (run.truncated) return FAIL;
        isValid = false;
      }
      values.push(value);
    }
    return isValid ? values : FAIL;
  };
}

/** The loop over a list of one type: generated if that is allowed, and otherwise plain. */
export function itemsReader(item: Definition, mode: Mode): ItemsReader {
  const code = new Generator();
  const generated = code.build(js`function readItems(items, run, depth) {
    const values = new Array(items.length);
    ${SLOT_STATE}
    for (let index = 0; index < items.length; index++) {
      let value = items[index];
      ${readItem(code, item, mode)}
      if (!isValid && run.truncated) break;
      values[index] = value;
    }
    return isValid ? values : ${code.ref(FAIL)};
  }`) as ItemsReader | undefined;
  const read = fullReaderOf(item, mode);
  return generated ?? plainItemsReader(() => read);
}

/** A shape is unrolled inside the loop, since V8 does not inline a function of that size. */
function readItem(code: Generator, definition: Definition, mode: Mode): Code {
  const shape = shapeOf(definition);
  const loop = shape && fieldLoopOf(shape, mode);
  const slot = { definition, value: js`value`, spelled: js`index` };
  if (!loop || !canUnroll(loop)) return readSlot(code, slot, mode);
  const unrolled = js`{
    const input = value, itemDepth = depth + 1;
    shape: {
      const depth = itemDepth;
      ${unrollShape(code, loop, (result) => js`{ value = ${result}; break shape; }`)}
    }
  }`;
  return readSlot(code, slot, mode, unrolled);
}
