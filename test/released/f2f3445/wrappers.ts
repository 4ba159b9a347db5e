// What apps build on top of the types. Most of it only has to compile.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import express from 'express';
import { decode, encode, reply, response, Struct, t } from 'structgate';
import type { DescribedResponse, EndpointHandler, EndpointInput, EndpointResult } from 'structgate';
import type { DtosOf, NoResponses, Reply, Responses, Sources, SourceSchema } from 'structgate';
import type { Fields, FieldsInput, FieldsOutput, FieldsRow, Flat, Holds, Row } from 'structgate';
import type { InputValue, Literal, MarksOf, Plain, Schema, Secret, Value } from 'structgate';
import type { LazyFields, LazyMethods, LazyPatch, PatchFields, StructClass } from 'structgate';
import type { IntType, ListType, StandardProps, StandardSchema, StringType } from 'structgate';
import type { Type } from 'structgate';
import { createValidate, validate } from 'structgate/express';
import type * as web from 'structgate/express';
import type { Guard, Validate, ValidateOptions } from 'structgate/express';
import { ask, post } from './client';

const BookFields: StructClass<{ title: StringType }> = Struct({ title: t.string() });
export class Book extends BookFields {}

const common = { 404: null };
export const api = createValidate({ responses: common });
export const named: Validate<typeof common> = api;
export const bare: Validate<NoResponses> = createValidate();
export const loose: Validate[] = [validate, api, bare];

export const forwards: Validate<typeof common> = (spec, options) => api(spec, options);
export const overrides: Validate = (spec, options) => validate(spec, { ...options, strict: true });
export const hides: typeof api = (spec, options) => api(spec, { ...options, openapi: false });
export const tagsOf = ({ openapi }: ValidateOptions) => (openapi ? openapi.tags : []);
export const isHidden = (options: ValidateOptions) => options.openapi === false;
export const statusesOf = ({ responses = {} }: ValidateOptions) => Object.keys(responses);

const strictly = <S extends Schema, R extends Responses>(body: S, options: ValidateOptions<R>) =>
  api({ body }, { ...options, strict: true });
export const returning = <S extends SourceSchema>(schema: S) =>
  validate({}, { responses: { 200: schema } });

const own = { 201: Book, 409: { reason: t.enum(['taken', 'banned']) } };
const sources = { body: Book } satisfies Sources;
type Dtos = DtosOf<typeof sources>;

export const guard: Guard<Dtos, typeof own, typeof common> = api(sources, { responses: own });
export const anyAnswer: Guard<Dtos> = guard;
export const endpoint: Guard<{ body: Book }> = anyAnswer.handle(() => 'anything');

const taken = (): Reply<409, { reason: 'taken' }> => reply(409, { reason: 'taken' });
const missing: Reply<404, undefined> = reply(404);
export const replies: Reply[] = [taken(), missing];

const create: EndpointHandler<typeof guard> = ({ body }) => {
  if (body.title === '') return missing;
  return body.title === 'Emma' ? taken() : body;
};
const later = (input: EndpointInput<typeof guard>): EndpointResult<typeof guard> => create(input);
const framed: web.EndpointHandler<typeof guard> = ({ body }) => ({ title: body.title });

export function logged<D, Own, Defaults>(
  given: Guard<D, Own, Defaults>,
  handler: EndpointHandler<typeof given>,
  log: unknown[],
): EndpointHandler<typeof given> {
  return (input) => {
    log.push(given, input);
    return handler(input);
  };
}

void test('a handler is a function that a test can call', async () => {
  const input = { body: new Book({ title: 'Persuasion' }), context: {} };
  assert.equal(await later(input), input.body);
  assert.deepEqual(await framed(input), { title: 'Persuasion' });
});

void test('wrapped guards and handlers answer as declared', async () => {
  const log: unknown[] = [];
  for (const each of [
    guard.handle(logged(guard, create, log)),
    forwards(Book, { responses: own }).handle(create),
    strictly(Book, { responses: own }).handle(create),
  ]) {
    for (const [title, status] of Object.entries({ Persuasion: 201, Emma: 409, '': 404 })) {
      assert.equal((await ask(express().use(each), '/', post({ title }))).status, status);
    }
  }
  assert.equal(log.length, 6);
  const shelf = returning(t.array(Book)).handle(() => [{ title: 'Emma', cost: 1 }]);
  assert.deepEqual((await ask(express().use(shelf), '/')).body, [{ title: 'Emma' }]);
});

export const csv: DescribedResponse<null, 'text/csv'> = response(null, { type: 'text/csv' });
export const described = <S extends Schema>(schema: S) => response(schema, { description: 'OK' });

// With `declaration`, whatever these return must have a name.
export const pageOf = <S extends Schema>(item: S) => Struct({ items: t.array(item) });
export const entity = <F extends Fields>(fields: F) => Struct({ id: t.int() }).extend(fields);
export const patchOf = <F extends Fields>(fields: F) => Struct(fields).partial({ deep: true });
export const shapeOf = <F extends Fields>(fields: F) => t.object(fields).optional();
export const either = <A extends Schema, B extends Schema>(a: A, b: B) => t.union([a, b]);
export const oneOf = <L extends Literal>(...members: L[]) => t.enum(members);
export const boxed = <T extends Type>(type: T) => type.transform((value) => ({ value }));
export const write = <S extends Schema>(schema: S, row: Row<S>) => encode(schema, row);

// As `declaration` writes them into the types of an app's own packages.
const fields = { id: t.int(), pin: t.string().secret() };
type Account = typeof fields;
export const pin: StringType & Secret = fields.pin;
export const size: Type<number, string, number> & MarksOf<typeof pin> = pin.transform(
  (text) => text.length,
);
export const ids: ListType<readonly number[], readonly number[], number> &
  Holds<{ item: IntType }> = t.array(t.int());
export const account: Type<FieldsOutput<Account>, FieldsInput<Account>> &
  Holds<{ fields: Account }> = t.object(fields);
export const Patch: StructClass<PatchFields<Account>> = patchOf(fields);

export class Tree extends Struct({
  name: t.string(),
  next: t.lazy<Tree>((): unknown => Tree).optional(),
}) {}
export class TreePatch extends Tree.partial({ deep: true }) {}

void test('factories keep their types', () => {
  class Books extends pageOf(Book) {}
  const books: readonly Value<typeof Book>[] = decode(Books, '{"items":[{"title":"a"}]}').items;
  assert.equal(write(Books, { items: books }), '{"items":[{"title":"a"}]}');

  const input: InputValue<typeof account> = { id: 1, pin: '0' };
  const plain: Flat<Plain<FieldsOutput<Account>>> = account.parse(input);
  const row: FieldsRow<Account, 'response'> = { id: plain.id };
  assert.equal(write(account, row), '{"id":1}');

  const next: LazyPatch<Tree> | undefined = TreePatch.parse({ next: { next: {} } }).next;
  const data: LazyFields<{ name: string }> | undefined = next;
  const methods: Pick<LazyMethods<unknown>, 'toJSON'> | undefined = next;
  assert.deepEqual([data?.name, methods?.toJSON()], [undefined, { next: {} }]);

  const standard: StandardSchema<number> = t.int();
  const props: StandardProps<number, number> = t.int()['~standard'];
  assert.deepEqual([standard['~standard'].validate(1), props.vendor], [{ value: 1 }, 'structgate']);
});
