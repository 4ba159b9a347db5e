import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Router } from 'express';
import { Problem, problem, reply, response } from 'structgate';
import { admin } from '../users/sessions.ts';
import { PUBLIC, validate } from '../validate.ts';
import { product, updateProduct } from './queries.ts';
import { PictureUpload, Product } from './structs.ts';

// The database is in memory, so the pictures also last only as long as the process.
const dir = mkdtempSync(join(tmpdir(), 'shop-'));
process.on('exit', () => rmSync(dir, { recursive: true, force: true }));

// The client chooses a file's name, so the path is made from the id.
const pathOf = (productId: number) => join(dir, `${productId}.png`);

// The client also chooses the bytes, so a browser must not guess another type from them.
const Png = response(null, { type: 'image/png', headers: { 'X-Content-Type-Options': 'nosniff' } });

export const pictureRoutes = Router();

pictureRoutes.put(
  '/:id/picture',
  validate(
    { auth: admin, product, body: PictureUpload },
    {
      uploads: { dir },
      responses: { 200: Product },
      openapi: { operationId: 'setPicture', summary: 'Upload the picture of a product' },
    },
  ).handle(async ({ product: { id }, body }) => {
    // With `dir`, a file always has a path. One that is not moved is removed after the response.
    await rename(body.picture.path as string, pathOf(id));
    return updateProduct(id, { hasPicture: true });
  }),
);

pictureRoutes.get(
  '/:id/picture',
  validate(
    { product },
    {
      responses: { 200: Png, 404: Problem },
      openapi: {
        ...PUBLIC,
        operationId: 'getPicture',
        summary: 'Download the picture of a product',
      },
    },
  ).handle(({ product: { id, name, hasPicture } }) => {
    if (!hasPicture) throw problem(404, 'The product has no picture.');
    // What comes before a slash would count as a folder, and be left out.
    const filename = `${name.replace(/[/\\]/g, '-')}.png`;
    return reply(200, createReadStream(pathOf(id)), { filename });
  }),
);
