import Joi from 'joi';
import { CURRENCIES, SORTS, STATUSES, ZIP } from '../workloads.mjs';

const email = Joi.string().email({ tlds: false });
const int = Joi.number().integer();

export const preferences = { abortEarly: false, presence: 'required' };

export const schemas = {
  register: Joi.object({
    email,
    password: Joi.string().min(8).max(50),
    fullName: Joi.string(),
    age: int.min(13).max(120),
  }).rename('full_name', 'fullName'),
  order: Joi.object({
    id: Joi.string().uuid(),
    status: Joi.valid(...STATUSES),
    currency: Joi.valid(...CURRENCIES),
    placedAt: Joi.date().iso(),
    customer: { name: Joi.string(), email },
    shipping: { street: Joi.string(), city: Joi.string(), zip: Joi.string().pattern(ZIP) },
    items: Joi.array()
      .items(
        Joi.object({
          sku: Joi.string().max(32),
          quantity: int.min(1),
          price: Joi.number().min(0),
        }).optional(),
      )
      .min(1),
  }),
  query: Joi.object({
    page: int.min(1),
    limit: int.min(1).max(100),
    sort: Joi.valid(...SORTS),
    active: Joi.boolean(),
    tags: Joi.array().items(Joi.string().optional()).single(),
  }),
};

const run = (schema) => (input) => {
  const { value, error } = schema.validate(input, preferences);
  return error ? error.details.map((detail) => detail.message) : value;
};

export default () => ({
  register: run(schemas.register),
  order: run(schemas.order),
  query: run(schemas.query),
});
