// What apps build on top of the types. Most of it only has to compile.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import express, { type RequestHandler } from 'express';
import { Struct, t } from 'structgate';
import type { Defaulted, Fields, Infer, Nullable, Optional, Schema, Type } from 'structgate';
import type { StructClass, StructInstance, StructMethods } from 'structgate';
import type { BigintType, DateType, DecimalType, EntriesType, EnumType } from 'structgate';
import type { FileType, IntType, ListType, NumberType, SetType, StringType } from 'structgate';
import { createValidate, dtoOf, validate } from 'structgate/express';
import type { Guard, Handler, Validate, ValidateOptions } from 'structgate/express';
import { ask, post } from './client';

class Book extends Struct({ title: t.string() }) {}

const api = createValidate({ status: 400 });
const house: ValidateOptions = { maxErrors: 3 };
const limited = (options?: ValidateOptions): ValidateOptions => ({ maxDepth: 4, ...options });
const groupOf = (options?: ValidateOptions): string => options?.openapi?.tags?.[0] ?? 'other';

const wrappers: Record<string, Validate> = {
  forwards: (...given) => api(...given),
  ignores: (spec) => api(spec),
  replaces: (spec) => api(spec, house),
  spreads: (spec, options) => api(spec, { ...house, ...options }),
  overrides: (spec, options) => validate(spec, { ...options, status: 400 }),
  annotates: (spec, options: ValidateOptions = {}) => api(spec, options),
  converts: (spec, options) => api(spec, limited(options)),
  tags: (spec, options) =>
    api(spec, { ...options, openapi: { ...options?.openapi, tags: [groupOf(options)] } }),
  describes(spec, options) {
    const responses = { ...options?.openapi?.responses, 503: t.object({ retry: t.int() }) };
    return api(spec, { ...options, openapi: { ...options?.openapi, responses } });
  },
};

void test('a wrapper guards as validate does', async () => {
  for (const wrapper of Object.values(wrappers)) {
    const app = express().post('/', wrapper(Book, { strict: false }), (req, res) => {
      res.json(req.dto.body.title.length);
    });
    assert.equal((await ask(app, '/', post({ title: 'Emma' }))).body, 4);
    assert.equal((await ask(app, '/', post({}))).status, 400);
  }
});

export const plain: (typeof validate)[] = [validate, api];
export const made: (typeof api)[] = [validate, api];
export const injected: ReturnType<typeof createValidate>[] = [validate, api];
export const named: Validate[] = [...plain, ...made, ...injected];

// With `declaration`, whatever these return must have a name.
export const bookGuard = (options: ValidateOptions) => validate(Book, options);
export const apiWith = (options: ValidateOptions) => createValidate(options);

export interface RouteOptions extends ValidateOptions {
  readonly role?: string;
}
export const forRole = ({ role, ...options }: RouteOptions): Guard<{ body: Book }> =>
  api(Book, { ...options, strict: role !== 'admin' });

export function route<Dtos>(guard: Guard<Dtos>, answer: (dtos: Dtos) => unknown): RequestHandler {
  return express.Router().use(guard, (req, res) => void res.json(answer(dtoOf(req, guard))));
}
export const echo: Handler<Guard<{ body: Book }>> = (req, res) => void res.json(req.dto.body);

void test('a variable takes another guard with the same DTOs', async () => {
  let guard = validate(Book);
  const guards = [guard];
  guard = validate({ body: Book }, house);
  guards.push(guard, api(Book));
  guard = forRole({ role: 'admin' });
  for (const each of [...guards, guard]) {
    const app = express().use(route(each, ({ body }) => body.title));
    assert.equal((await ask(app, '/', post({ title: 'Emma' }))).body, 'Emma');
  }
});

/** Compiles only if a variable that was inferred from the first type takes the second. */
const holder = <T>(first: T) => ({ current: first });
const upper = t.string().transform((text) => text.toUpperCase());

void test('a variable takes another type with the same values', () => {
  let names = t.array(t.string());
  assert.deepEqual(names.parse(['a']), ['a']);
  names = t.array(upper);
  assert.deepEqual(names.parse(['a']), ['A']);

  holder(t.object({ code: t.string() })).current = t.object({ code: upper });
  holder(t.union([t.literal(1), t.literal(2)])).current = t.union([t.enum([1, 2])]);
  holder(t.set(t.string())).current = t.set(upper);
  holder(t.tuple([t.string()])).current = t.tuple([upper]);
  holder(t.record(t.string(), t.int())).current = t.record(t.string(), t.number());
  holder(t.map(t.string(), t.int())).current = t.map(t.string(), t.number());
  holder(t.string().secret()).current = t.string();
});

export interface Columns {
  name: StringType & Optional;
  stock: IntType & Defaulted;
  weight: NumberType & Nullable;
  id: BigintType;
  price: DecimalType;
  added: DateType;
  size: EnumType<'s' | 'm'>;
  cover: FileType;
  tags: ListType<readonly string[], readonly string[], string>;
  shelves: SetType<number, number>;
  notes: EntriesType<Readonly<Record<string, string>>, Readonly<Record<string, string>>>;
  sold: Type<boolean>;
}
export const columns: Columns = {
  name: t.string().optional(),
  stock: t.int().default(0),
  weight: t.number().nullable(),
  id: t.bigint(),
  price: t.decimal(8, 2),
  added: t.date(),
  size: t.enum(['s', 'm']),
  cover: t.file(),
  tags: t.array(t.string()),
  shelves: t.set(t.int()),
  notes: t.record(t.string(), t.string()),
  sold: t.boolean(),
};

const pageOf = <S extends Schema>(item: S) => Struct({ items: t.array(item), total: t.int() });
const entity = <F extends Fields>(fields: F) => Struct({ id: t.int() }).extend(fields);
const bodyOf = <S extends Schema>(body: S) => validate({ body });
export const strictly = <F extends Fields>(fields: F): StructClass<F> =>
  Struct(fields, { strict: true });
export const load = <F>(struct: StructClass<F>, text: string): StructInstance<F> =>
  struct.fromJson(text);
export const save = <F>(dto: StructMethods<F>): string => JSON.stringify(dto.toJSON());
export const read = <T extends Type>(type: T, input: unknown): Infer<T> => type.parse(input);

void test('factories keep their types', () => {
  class Books extends pageOf(Book) {}
  class Author extends entity({ name: t.string() }) {}
  const books: readonly Book[] = Books.parse({ items: [{ title: 'Emma' }], total: 1 }).items;
  const author: { id: number; name: string } = new Author({ id: 1, name: 'Jane' });
  const guard: Guard<{ body: Book }> = bodyOf(Book);
  assert.deepEqual([books[0]?.title, author.name, typeof guard], ['Emma', 'Jane', 'function']);
  assert.equal(save(load(strictly({ n: t.int() }), '{"n":1}')), '{"n":1}');
  assert.equal(read(t.int(), 1).toFixed(1), '1.0');
});
