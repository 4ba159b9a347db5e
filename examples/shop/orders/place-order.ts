import { EventEmitter, on } from 'node:events';
import { eq, sql } from 'drizzle-orm';
import { problem } from 'structgate';
import { db } from '../database/client.ts';
import { orders, products } from '../database/tables.ts';
import type { NewOrder } from './structs.ts';

type OrderRow = typeof orders.$inferSelect;

// Each open event stream is a listener. With several processes, use PostgreSQL's NOTIFY.
const events = new EventEmitter().setMaxListeners(0);

export async function placeOrder(userId: bigint, { productId, quantity }: NewOrder) {
  const order = await db.transaction(async (tx) => {
    const isProduct = eq(products.id, productId);
    const [product] = await tx.select().from(products).where(isProduct).for('update');
    if (!product) {
      throw problem(422, 'There is no such product.', {
        errors: [{ field: 'productId', message: 'does not exist' }],
      });
    }
    if (product.stock < quantity) throw problem(409, `The stock is only ${product.stock}.`);

    await tx
      .update(products)
      .set({ stock: product.stock - quantity })
      .where(isProduct);
    // PostgreSQL multiplies decimals exactly, and JavaScript does not.
    const total = sql`${product.price}::numeric * ${quantity}`;
    const [row] = await tx
      .insert(orders)
      .values({ userId, productId, quantity, total })
      .returning();
    if (!row) throw new Error('The insert returned no row');
    return row;
  });
  events.emit('placed', order);
  return order;
}

/** Each order from now on, until `signal` aborts. */
export async function* placedOrders(signal: AbortSignal): AsyncGenerator<OrderRow> {
  for await (const [order] of on(events, 'placed', { signal })) yield order as OrderRow;
}
