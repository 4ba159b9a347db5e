import { readFile } from 'node:fs/promises';
import { Struct, t, type UploadedFile } from 'structgate';
import { CATEGORIES } from '../database/tables.ts';
import { pageOf, PageQuery } from '../pagination.ts';

// The bounds are those of the columns, so PostgreSQL never has to reject a value.
export const ProductId = t.int().min(1).bits(32);
const Money = t.decimal(8, 2).min('0.01');
const Text = t.string().trim().nonEmpty().printable();

const Category = t.enum(CATEGORIES).named('Category');

export class NewProduct extends Struct({
  name: Text.max(100),
  category: Category,
  price: Money,
  cost: Money,
  stock: t.int().min(0).bits(32).default(0),
  note: Text.max(1000).nullable().default(null),
}) {}

// `partial()` removes the defaults, so a PATCH without `stock` does not set it to 0.
export class ProductPatch extends NewProduct.partial().atLeastOne() {}

// Anyone can read a product, so it has no `cost`.
export class Product extends NewProduct.omit('cost').extend({
  id: ProductId,
  hasPicture: t.boolean(),
}) {}

export class ProductQuery extends PageQuery.extend({
  category: t.array(Category).csv().optional(),
}) {}

export const ProductPage = pageOf(Product).named('ProductPage');

const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

// `mime` checks only the type that the client claims.
async function startsAsPng({ path }: UploadedFile): Promise<boolean> {
  return path !== undefined && (await readFile(path)).subarray(0, 8).equals(PNG_SIGNATURE);
}

export class PictureUpload extends Struct({
  picture: t.file().maxSize(1_000_000).mime(['image/png']).checkAsync(startsAsPng, 'must be a PNG'),
}) {}
