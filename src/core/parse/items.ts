import { FAIL, type Reader, type Run } from '../model/run';

/** Reads the first `count` items. */
export type ItemsReader = (
  items: readonly unknown[],
  count: number,
  run: Run,
  depth: number,
) => unknown[] | typeof FAIL;

/** The plain loop over a list. */
export function plainItemsReader(readerAt: (index: number) => Reader): ItemsReader {
  return (items, count, run, depth) => {
    // `push` would reserve 17 slots for a list of one item.
    const values = new Array<unknown>(count);
    let isValid = true;
    for (let index = 0; index < count; index++) {
      const value = run.readAt(items, index, readerAt(index), items[index], depth + 1);
      if (value === FAIL) {
        if (run.truncated) return FAIL;
        isValid = false;
      }
      values[index] = value;
    }
    return isValid ? values : FAIL;
  };
}

export const withoutAbsentEnd = (values: readonly unknown[]): unknown[] =>
  values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
