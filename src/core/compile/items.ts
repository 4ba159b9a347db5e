import type { Definition } from '../definition';
import type { Mode } from '../mode';
import { readerOf } from '../parse/reader';
import { FAIL, type Reader, type Run } from '../parse/run';
import { Generator, js, type Code } from './code';
import { canUnroll, unrollShape } from './fields';
import { readSlot, SLOT_STATE } from './slot';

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
  const read = readerOf(item, mode);
  return generated ?? plainItemsReader(() => read);
}

/** A shape is unrolled inside the loop, since V8 does not inline a function of that size. */
function readItem(code: Generator, definition: Definition, mode: Mode): Code {
  const plain = definition.kind.shape?.plainReader(mode);
  const slot = { definition, value: js`value`, spelled: js`index` };
  if (!plain || !canUnroll(plain)) return readSlot(code, slot, mode);
  const unrolled = js`{
    const input = value, itemDepth = depth + 1;
    shape: {
      const depth = itemDepth;
      ${unrollShape(code, plain, (result) => js`{ value = ${result}; break shape; }`)}
    }
  }`;
  return readSlot(code, slot, mode, unrolled);
}
