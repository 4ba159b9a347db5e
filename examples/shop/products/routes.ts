import { inArray } from 'drizzle-orm';
import { Router } from 'express';
import { reply } from 'structgate';
import { db } from '../database/client';
import { products } from '../database/tables';
import { offsetOf } from '../pagination';
import { admin } from '../users/sessions';
import { PUBLIC, validate } from '../validate';
import { product, updateProduct } from './queries';
import { NewProduct, Product, ProductPage, ProductPatch, ProductQuery } from './structs';

export const productRoutes = Router();

productRoutes.get(
  '/',
  validate({ query: ProductQuery }, { responses: { 200: ProductPage }, openapi: PUBLIC }).handle(
    async ({ query }) => {
      const filter = query.category && inArray(products.category, query.category);
      const items = await db
        .select()
        .from(products)
        .where(filter)
        .orderBy(products.id)
        .limit(query.size)
        .offset(offsetOf(query));
      return { items, total: await db.$count(products, filter) };
    },
  ),
);

productRoutes.get(
  '/:id',
  validate({ product }, { responses: { 200: Product }, openapi: PUBLIC }).handle(
    ({ product }) => product,
  ),
);

productRoutes.post(
  '/',
  validate({ auth: admin, body: NewProduct }, { responses: { 201: Product } }).handle(
    async ({ body }) => {
      const [row] = await db.insert(products).values(body.toObject()).returning();
      if (!row) throw new Error('The insert returned no row');
      return reply(201, row, { headers: { Location: `/products/${row.id}` } });
    },
  ),
);

productRoutes.patch(
  '/:id',
  validate({ auth: admin, product, body: ProductPatch }, { responses: { 200: Product } }).handle(
    ({ product, body }) => updateProduct(product.id, body.toObject()),
  ),
);
