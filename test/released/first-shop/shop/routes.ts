import { t } from 'structgate';
import { folder, isSigned } from './settings';
import {
  NewProduct,
  PaymentEvent,
  Picture,
  Product,
  ProductId,
  ProductPatch,
  ProductQuery,
  Purchase,
  Receipt,
  Refusal,
} from './structs';

// The arguments of `validate` for each route: what it takes, and what it answers with.

export const list = [{ query: ProductQuery }, { responses: { 200: t.array(Product) } }] as const;

export const create = [NewProduct, { responses: { 201: Product } }] as const;

export const change = [
  { params: ProductId, body: ProductPatch },
  { responses: { 200: Product, 404: Refusal } },
] as const;

export const purchase = [Purchase, { responses: { 201: Receipt, 409: Refusal } }] as const;

export const setPicture = [
  { params: ProductId, body: Picture },
  { accepts: ['multipart'], uploads: { dir: folder }, responses: { 200: Product, 404: Refusal } },
] as const;

export const paymentEvent = [PaymentEvent, { verify: isSigned, responses: { 204: null } }] as const;
