import { eq } from 'drizzle-orm';
import { problem } from 'structgate';
import { db } from '../database/client';
import { products } from '../database/tables';

const noSuchProduct = () => problem(404, 'There is no such product.');

export async function getProduct(id: number) {
  const [product] = await db.select().from(products).where(eq(products.id, id));
  if (!product) throw noSuchProduct();
  return product;
}

export async function updateProduct(id: number, changes: Partial<typeof products.$inferInsert>) {
  const [product] = await db.update(products).set(changes).where(eq(products.id, id)).returning();
  if (!product) throw noSuchProduct();
  return product;
}
