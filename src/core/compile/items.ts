import type { Definition } from '../definition';
import type { Mode } from '../mode';
import { readerOf } from '../parse/reader';
import { FAIL, type Reader, type Run } from '../parse/run';
import { Generator, js } from './code';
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
    ${SLOT_STATE}
    const values = new Array(items.length);
    for (let index = 0; index < items.length; index++) {
      let value = items[index];
      ${readSlot(code, item, mode, js`value`, js`index`)}
      values[index] = value;
    }
    return isValid ? values : ${code.ref(FAIL)};
  }`) as ItemsReader | undefined;
  const read = readerOf(item, mode);
  return generated ?? plainItemsReader(() => read);
}
