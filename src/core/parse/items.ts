import { FAIL, type Reader, type Run } from '../model/run';

export type ItemsReader = (
  items: readonly unknown[],
  run: Run,
  depth: number,
) => unknown[] | typeof FAIL;

/** The plain loop over a list. A tuple has a `count` of its own. */
export function plainItemsReader(readerAt: (index: number) => Reader, count?: number): ItemsReader {
  return (items, run, depth) => {
    const values: unknown[] = [];
    let isValid = true;
    for (let index = 0; index < (count ?? items.length); index++) {
      const value = run.readAt(items, index, readerAt(index), items[index], depth + 1);
      if (value === FAIL) {
        if (run.truncated) return FAIL;
        isValid = false;
      }
      values.push(value);
    }
    return isValid ? values : FAIL;
  };
}

export const withoutAbsentEnd = (values: readonly unknown[]): unknown[] =>
  values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
