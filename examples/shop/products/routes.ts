import { inArray } from 'drizzle-orm';
import { Router } from 'express';
import { reply } from 'structgate';
import { db } from '../database/client.ts';
import { products } from '../database/tables.ts';
import { offsetOf } from '../pagination.ts';
import { admin } from '../users/sessions.ts';
import { PUBLIC, validate } from '../validate.ts';
import { product, updateProduct } from './queries.ts';
import { NewProduct, Product, ProductPage, ProductPatch, ProductQuery } from './structs.ts';

export const productRoutes = Router();

productRoutes.get(
  '/',
  validate(
    { query: ProductQuery },
    {
      responses: { 200: ProductPage },
      openapi: { ...PUBLIC, operationId: 'listProducts', summary: 'List the products' },
    },
  ).handle(async ({ query }) => {
    const filter = query.category && inArray(products.category, query.category);
    const items = await db
      .select()
      .from(products)
      .where(filter)
      .orderBy(products.id)
      .limit(query.size)
      .offset(offsetOf(query));
    return { items, total: await db.$count(products, filter) };
  }),
);

productRoutes.get(
  '/:id',
  validate(
    { product },
    {
      responses: { 200: Product },
      openapi: { ...PUBLIC, operationId: 'getProduct', summary: 'Show a product' },
    },
  ).handle(({ product }) => product),
);

productRoutes.post(
  '/',
  validate(
    { auth: admin, body: NewProduct },
    {
      responses: { 201: Product },
      openapi: { operationId: 'createProduct', summary: 'Add a product' },
    },
  ).handle(async ({ body }) => {
    const [row] = await db.insert(products).values(body.toObject()).returning();
    if (!row) throw new Error('The insert returned no row');
    return reply(201, row, { headers: { Location: `/products/${row.id}` } });
  }),
);

productRoutes.patch(
  '/:id',
  validate(
    { auth: admin, product, body: ProductPatch },
    {
      responses: { 200: Product },
      openapi: { operationId: 'updateProduct', summary: 'Change a product' },
    },
  ).handle(({ product, body }) => updateProduct(product.id, body.toObject())),
);
