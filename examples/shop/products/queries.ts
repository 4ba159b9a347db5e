import { eq } from 'drizzle-orm';
import { Problem, problem } from 'structgate';
import { loader } from 'structgate/express';
import { db } from '../database/client.ts';
import { products } from '../database/tables.ts';
import { ProductId } from './structs.ts';

const noSuchProduct = () => problem(404, 'There is no such product.');

/** Gives a route the row for its `:id`, or sends a 404 before the body is read. */
export const product = loader(
  { params: { id: ProductId } },
  async ({ params }) => {
    const [row] = await db.select().from(products).where(eq(products.id, params.id));
    return row ?? noSuchProduct();
  },
  { responses: { 404: Problem } },
);

export async function updateProduct(id: number, changes: Partial<typeof products.$inferInsert>) {
  const [row] = await db.update(products).set(changes).where(eq(products.id, id)).returning();
  // Another request may have deleted it since it was loaded.
  return row ?? noSuchProduct();
}
