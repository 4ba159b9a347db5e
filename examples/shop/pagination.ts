import { Struct, t, type Schema } from 'structgate';

export class PageQuery extends Struct({
  page: t.int().min(1).max(10_000).default(1),
  size: t.int().min(1).max(100).default(20),
}) {}

export const offsetOf = ({ page, size }: Pick<PageQuery, 'page' | 'size'>): number =>
  (page - 1) * size;

/** One page of a list, with the number of items on all pages. */
export const pageOf = <S extends Schema>(item: S) =>
  t.object({ items: t.array(item), total: t.int() });
