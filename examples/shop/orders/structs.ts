import { Struct, t } from 'structgate';
import { pageOf } from '../pagination.ts';
import { ProductId } from '../products/structs.ts';

export class NewOrder extends Struct({ productId: ProductId, quantity: t.int().min(1).max(100) }) {}

export class Order extends NewOrder.extend({
  id: t.int(),
  total: t.decimal(10, 2),
  createdAt: t.datetime(),
}) {}

export const OrderPage = pageOf(Order).named('OrderPage');
