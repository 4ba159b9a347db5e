import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { and, between, eq, gte, inArray, sql } from 'drizzle-orm';
import { reply, type DtosOf, type EndpointHandler } from 'structgate';
import type { Guard } from 'structgate/express';
import { payments, products } from './database';
import type * as routes from './routes';
import { folder } from './settings';
import { Paid } from './structs';

/** The function for a route. It knows no framework, so both mount it. */
type Endpoint<Route extends readonly [unknown, { responses: unknown }]> = EndpointHandler<
  Guard<DtosOf<Route[0]>, Route[1]['responses']>
>;

const NO_SUCH_PRODUCT = reply(404, { reason: 'There is no such product.' });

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
  const { parcel = {}, ...columns } = body.toObject();
  const [product] = await db
    .update(products)
    .set({ ...columns, parcel: sql`${products.parcel} || ${JSON.stringify(parcel)}::jsonb` })
    .where(eq(products.id, params.id))
    .returning();
  return product ?? NO_SUCH_PRODUCT;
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

export const setPicture: Endpoint<typeof routes.setPicture> = async ({
  params,
  body,
  context: { db },
}) => {
  const picture = `${params.id}.png`;
  const [product] = await db
    .update(products)
    .set({ picture })
    .where(eq(products.id, params.id))
    .returning();
  if (!product) return NO_SUCH_PRODUCT;
  // A file that is not moved is removed after the answer.
  await rename(body.picture.path as string, join(folder, picture));
  return product;
};

export const paymentEvent: Endpoint<typeof routes.paymentEvent> = async ({
  body,
  context: { db },
}) => {
  // A provider may send an event twice.
  if (body instanceof Paid) await db.insert(payments).values(body.toObject()).onConflictDoNothing();
};
