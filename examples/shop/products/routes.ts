import { inArray } from 'drizzle-orm';
import { Router } from 'express';
import { Problem, reply } from 'structgate';
import { db } from '../database/client';
import { products } from '../database/tables';
import { offsetOf } from '../pagination';
import { admin } from '../users/sessions';
import { PUBLIC, validate } from '../validate';
import { getProduct, updateProduct } from './queries';
import { NewProduct, Product, ProductId, ProductPage, ProductPatch, ProductQuery } from './structs';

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
  validate(
    { params: { id: ProductId } },
    { responses: { 200: Product, 404: Problem }, openapi: PUBLIC },
  ).handle(({ params }) => getProduct(params.id)),
);

productRoutes.post(
  '/',
  validate({ auth: admin, body: NewProduct }, { responses: { 201: Product } }).handle(
    async ({ body }) => {
      const [product] = await db.insert(products).values(body.toObject()).returning();
      if (!product) throw new Error('The insert returned no row');
      return reply(201, product, { headers: { Location: `/products/${product.id}` } });
    },
  ),
);

productRoutes.patch(
  '/:id',
  validate(
    { auth: admin, params: { id: ProductId }, body: ProductPatch },
    { responses: { 200: Product, 404: Problem } },
  ).handle(({ params, body }) => updateProduct(params.id, body.toObject())),
);
