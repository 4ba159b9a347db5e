import express from 'express';
import { expectTypeOf } from 'expect-type';
import {
  encode,
  problem,
  reply,
  response,
  Struct,
  t,
  type Infer,
  type Responses,
  type Row,
  type Schema,
  type Sources,
} from 'structgate';
import { loader, validate, type ValidateOptions } from 'structgate/express';
import * as koa from 'structgate/koa';

class Book extends Struct({ isbn: t.string(), pages: t.int(), cost: t.int().secret() }) {}
const book = { isbn: '1', pages: 2 };

const Paged = <S extends Schema>(entry: S) =>
  t.object({ entries: t.array(entry), count: t.int(), cursor: t.string().optional() });

// Endpoints for any schema

export const listing = <S extends Schema>(entry: S, find: (limit: number) => Promise<Row<S>[]>) =>
  validate({ query: { limit: t.int().default(10) } }, { responses: { 200: Paged(entry) } }).handle(
    async ({ query }) => {
      expectTypeOf(query).toEqualTypeOf<{ readonly limit: number }>();
      const entries = await find(query.limit);
      return { entries, count: entries.length };
    },
  );

export const showing = <S extends Schema>(schema: S, find: () => Promise<Row<S> | undefined>) =>
  koa
    .validate({}, { responses: { 200: schema, 404: null } })
    .handle(async () => (await find()) ?? reply(404));

export const creating = <S extends Schema>(schema: S, row: Row<S>) =>
  validate({}, { responses: { 201: schema } }).handle(() => reply(201, row));

export const saving = <B extends Schema, S extends Schema>(
  body: B,
  schema: S,
  save: (dto: Infer<B>) => Promise<Row<S>>,
) =>
  validate({ params: { id: t.int() }, body }, { responses: { 201: schema } }).handle((input) =>
    save(input.body),
  );

// A project with `declaration` can name a handler's type.
const showBook = validate({}, { responses: { 200: Book } });
const showOnKoa = koa.validate({}, { responses: { 200: Book } });
export const typed = (
  handler: Parameters<typeof showBook.handle>[0],
  other: Parameters<typeof showOnKoa.handle>[0],
) => ({ handler, other, guards: [showBook, showOnKoa] });

export const described = <S extends Schema>(schema: S, row: Row<S>) =>
  validate({}, { responses: { 200: response(schema, { description: 'One' }) } }).handle(() => row);

export const streaming = <S extends Schema>(schema: S, rows: AsyncIterable<Row<S>>) =>
  validate({}, { responses: { 200: response(schema, { type: 'application/jsonl' }) } }).handle(
    () => rows,
  );

export const all = <S extends Schema>(schema: S, rows: Row<S>[]) =>
  validate({}, { responses: { 200: t.array(schema) } }).handle(() => rows);

export const written = <S extends Schema>(entry: S, entries: Row<S>[]): string =>
  encode(Paged(entry), { entries, count: 0 });

express().get(
  '/',
  listing(Book, () => Promise.resolve([book])),
);
// @ts-expect-error the caller's rows are checked
listing(Book, () => Promise.resolve([{ isbn: '1' }]));

export function checkedInside<S extends Schema>(entry: S, entries: Row<S>[]): void {
  const guard = validate({}, { responses: { 200: Paged(entry) } });
  // @ts-expect-error count is missing
  guard.handle(() => ({ entries }));
  // @ts-expect-error a book is no row of S
  guard.handle(() => ({ entries: [book], count: 1 }));
  // @ts-expect-error the status is not declared
  guard.handle(() => reply(404));
}

// A wrapper of validate

const lenient = <S extends Sources, R extends Responses>(sources: S, options: ValidateOptions<R>) =>
  validate(sources, { ...options, strict: false });

const wrapped = lenient({ params: { isbn: t.string() } }, { responses: { 200: Book } });
wrapped.handle(({ params }) => {
  expectTypeOf(params).toEqualTypeOf<{ readonly isbn: string }>();
  return book;
});
// @ts-expect-error its results are still checked
wrapped.handle(() => ({ isbn: '1' }));

// A JSON type of its own

const hal = validate({}, { responses: { 200: response(Book, { type: 'application/hal+json' }) } });
hal.handle(() => book);
// @ts-expect-error it is JSON, and so is checked
hal.handle(() => 'text');

// named keeps a type's methods and marks

expectTypeOf(t.int().optional().named('Count').min(1).parse(1)).toEqualTypeOf<number | undefined>();

export const loading = <Row extends object>(find: (id: number) => Promise<Row | undefined>) =>
  loader(
    { params: { id: t.int() } },
    async ({ params }) => (await find(params.id)) ?? problem(404),
  );
export const loadingBody = <S extends Schema>(body: S) => loader({ body }, (input) => input.body);
