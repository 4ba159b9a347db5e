import { and, between, eq, gte, inArray, sql } from 'drizzle-orm';
import { reply, type DtosOf, type EndpointHandler } from 'structgate';
import type { Guard } from 'structgate/express';
import { products } from './database';
import type * as routes from './routes';

/** The function for a route. It knows no framework, so both mount it. */
type Endpoint<Route extends readonly [unknown, { responses: unknown }]> = EndpointHandler<
  Guard<DtosOf<Route[0]>, Route[1]['responses']>
>;

export const list: Endpoint<typeof routes.list> = ({ query, context: { db } }) => {
  const { page, perPage, category, price } = query;
  return db
    .select()
    .from(products)
    .where(
      and(
        category && inArray(products.category, [...category]),
        price && between(products.price, String(price.from), String(price.to)),
      ),
    )
    .orderBy(products.id)
    .limit(perPage)
    .offset((page - 1) * perPage);
};

export const create: Endpoint<typeof routes.create> = async ({ body, context: { db } }) => {
  const [product] = await db.insert(products).values(body.toObject()).returning();
  if (!product) throw new Error('The insert gave no row');
  return product;
};

export const change: Endpoint<typeof routes.change> = async ({ params, body, context: { db } }) => {
  const [product] = await db
    .update(products)
    .set({ ...body.toObject(), id: params.id })
    .where(eq(products.id, params.id))
    .returning();
  return product ?? reply(404, { reason: 'There is no such product.' });
};

export const purchase: Endpoint<typeof routes.purchase> = async ({ body, context: { db } }) => {
  const [product] = await db
    .update(products)
    .set({ stock: sql`${products.stock} - ${body.quantity}` })
    .where(and(eq(products.id, body.productId), gte(products.stock, body.quantity)))
    .returning();
  if (!product) return reply(409, { reason: 'So many are not in stock.' });
  return { ...body.toObject(), left: product.stock };
};
