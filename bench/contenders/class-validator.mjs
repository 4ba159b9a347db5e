import 'reflect-metadata';
import { plainToInstance, Transform, Type } from 'class-transformer';
import * as is from 'class-validator';
import { CURRENCIES, SORTS, STATUSES, toList, ZIP } from '../workloads.mjs';

/** A class with decorators on its properties, applied by hand since this is plain JavaScript. */
function decorated(properties) {
  class Dto {}
  for (const [name, decorators] of Object.entries(properties)) {
    for (const decorate of decorators) decorate(Dto.prototype, name);
  }
  return Dto;
}

function nested(properties) {
  const Dto = decorated(properties);
  return [is.ValidateNested(), Type(() => Dto)];
}

const text = () => [is.MinLength(1)];
const flags = { true: true, false: false };
const messagesOf = (error) => [
  ...Object.values(error.constraints ?? {}),
  ...(error.children ?? []).flatMap(messagesOf),
];

function run(properties) {
  const Dto = decorated(properties);
  return (input) => {
    const dto = plainToInstance(Dto, input);
    const errors = is.validateSync(dto, { whitelist: true, forbidNonWhitelisted: true });
    return errors.length > 0 ? errors.flatMap(messagesOf) : dto;
  };
}

export default () => ({
  register: run({
    email: [is.IsEmail()],
    password: [is.Length(8, 50)],
    full_name: text(),
    age: [is.IsInt(), is.Min(13), is.Max(120)],
  }),
  order: run({
    id: [is.IsUUID()],
    status: [is.IsIn(STATUSES)],
    currency: [is.IsIn(CURRENCIES)],
    placedAt: [Type(() => Date), is.IsDate()],
    customer: nested({ name: text(), email: [is.IsEmail()] }),
    shipping: nested({ street: text(), city: text(), zip: [is.Matches(ZIP)] }),
    items: [
      is.ArrayMinSize(1),
      ...nested({
        sku: [is.Length(1, 32)],
        quantity: [is.IsInt(), is.Min(1)],
        price: [is.IsNumber(), is.Min(0)],
      }),
    ],
  }),
  query: run({
    page: [Type(() => Number), is.IsInt(), is.Min(1)],
    limit: [Type(() => Number), is.IsInt(), is.Min(1), is.Max(100)],
    sort: [is.IsIn(SORTS)],
    active: [Transform(({ value }) => flags[value]), is.IsBoolean()],
    tags: [Transform(({ value }) => toList(value)), is.IsString({ each: true })],
  }),
});
