import Router from '@koa/router';
import { Long, ObjectId } from 'bson';
import Decimal from 'decimal.js';
import { expectTypeOf } from 'expect-type';
import express, { type Response } from 'express';
import {
  decode,
  encode,
  encodeRequest,
  Problem,
  problem,
  reply,
  response,
  sse,
  Struct,
  t,
  toObject,
  type Data,
  type EndpointHandler,
  type ErrorBody,
  type Row,
  type Schema,
  type StringType,
} from 'structgate';
import * as forExpress from 'structgate/express';
import * as forKoa from 'structgate/koa';
import { z } from 'zod';
import { Login } from './guards';

class User extends Struct({
  id: t.int(),
  role: t.enum(['member', 'admin']).default('member'),
  nick: t.string().optional(),
  pin: t.string().secret(),
  homes: t.array(
    t.object({ zip: t.string(), codes: t.array(t.string().secret()), floor: t.int().optional() }),
  ),
}) {}

const row = { id: 1, nick: null, hash: 'x', homes: [{ zip: '1', floor: null }] };
declare const user: User;

// What encode takes
encode(User, row);
encode(User, user);
encode(User, { id: 1, homes: [], more: true });
encode({ users: t.record(t.string(), t.union([User, t.int()])) }, { users: { a: row, b: 1 } });
encode(User.partial(), { homes: [{ zip: '1' }] });
encode(t.tuple([User, t.set(t.lazy<Login>(() => Login))]), [row, new Set([{ email: '' }])]);
// @ts-expect-error a field is missing
encode(User, { homes: [] });
// @ts-expect-error a nested field is wrong
encode(User, { id: 1, homes: [{ zip: 1 }] });
// @ts-expect-error no member of the enum
encode(User, { ...row, role: 'root' });
// @ts-expect-error only an optional field may be null
encode(User, { ...row, role: null });
// @ts-expect-error a date is a Date or text
encode({ at: t.date() }, { at: 20250101 });
encode(
  { id: t.bigint(), price: t.decimal(4, 2), key: t.string(), day: t.string().isoDate().optional() },
  { id: '1', price: new Decimal(1), key: new ObjectId(), day: new Date() },
);
encode({ at: t.date(), ids: t.array(t.bigint()) }, { at: '2025-01-01', ids: new Set([Long.ONE]) });
// @ts-expect-error an int stays narrow
encode({ id: t.int() }, { id: '1' });
// @ts-expect-error only an ISO string takes a Date
encode({ at: t.string() }, { at: new Date() });
// @ts-expect-error a string is no list
encode({ tags: t.array(t.string()) }, { tags: 'abc' });
export const encodeRow = <S extends Schema>(schema: S, value: Row<S>) => encode(schema, value);
export const encodeItem = <S extends Schema>(item: S, value: Row<S>) =>
  encode({ item }, { item: value } as Row<{ item: S }>);
export const encodeList = <S extends Schema>(item: S, rows: Row<S>[]) =>
  encode(t.array(item), rows);
export const listOf = <S extends Schema>(item: S, value: Row<S>) =>
  forExpress.validate({}, { responses: { 200: t.array(item) } }).handle(() => [value]);
expectTypeOf<ReturnType<ErrorBody<{ why: StringType }>['from']>['why']>().toEqualTypeOf<string>();
encodeRequest(User, user);
// @ts-expect-error a request needs its secrets
encodeRequest(User, row);

expectTypeOf(toObject([new Login({ email: '' })])).toEqualTypeOf<{ email: string }[]>();
expectTypeOf(decode(Login, '')).toEqualTypeOf<Login>();
expectTypeOf(decode({ n: t.int() }, new Uint8Array())).toEqualTypeOf<{ readonly n: number }>();
expectTypeOf<Data<Login>>().toEqualTypeOf<{ email: string }>();

const responses = { 201: User, 202: null, 409: { field: t.enum(['email']) } };
const guard = forExpress.validate(Login, { responses });
const koaGuard = forKoa.validate(Login, { responses });

const endpoint = guard.handle(async ({ body }, req, res) => {
  expectTypeOf(body).toEqualTypeOf<Login>();
  expectTypeOf(res).toEqualTypeOf<Response>();
  await Promise.resolve();
  if (req.path === 'a') return reply(409, { field: 'email' }, { headers: { 'Retry-After': 3 } });
  if (req.path === 'b') return reply(202);
  return req.path === 'c' ? res.sendStatus(304) : { ...row, role: 'admin' };
});
express()
  .post('/:id', express.json(), endpoint)
  .get('/', (req) => expectTypeOf(forExpress.dtoOf(req, endpoint).body).toEqualTypeOf<Login>());
new Router().post(
  '/',
  koaGuard.handle((_, ctx) => (ctx.path ? ctx : row)),
);

// @ts-expect-error a field is missing
guard.handle(() => ({ homes: [] }));
// @ts-expect-error a field is wrong
koaGuard.handle(() => Promise.resolve({ ...row, id: '1' }));
// @ts-expect-error an undeclared status
guard.handle(() => reply(404));
// @ts-expect-error an undeclared status
koaGuard.handle(() => reply(200, row));
// @ts-expect-error the body of another status
guard.handle(() => reply(409, row));
// @ts-expect-error this status has a body
guard.handle(() => reply(409));
// @ts-expect-error the lowest 2xx has a body
guard.handle(() => undefined);
// @ts-expect-error a source that the guard does not check
guard.handle(({ query }) => (query ? row : row));

// One function for both frameworks, which a test can call
const shared: EndpointHandler<typeof guard> = ({ body }) => (body.email ? row : reply(202));
guard.handle(shared);
koaGuard.handle(shared);
void shared({ body: new Login({ email: '' }), context: {} });

const own: forExpress.EndpointHandler<typeof guard> = (_, req, res) => res.json(req.path);
const simple: forKoa.EndpointHandler<typeof koaGuard> = () => row;
guard.handle(own);
koaGuard.handle(simple);
void simple({ body: new Login({ email: '' }), context: {} });

// The app's responses
const validate = forKoa.createValidate({ responses: { 401: { why: t.string() }, 404: null } });
validate({}, { responses: { 404: { id: t.int() } } }).handle(() => reply(401, { why: '' }));
validate({}).handle(() => ({ any: 'value' }));
// @ts-expect-error the route's own 404 has a body
validate({}, { responses: { 404: { id: t.int() } } }).handle(() => reply(404));
// @ts-expect-error an undeclared status, also where a plain value may be anything
validate({}).handle(() => Promise.resolve(reply(403)));
forKoa.validate({}).handle(() => reply(403, 'with no responses, anything goes'));

// Other kinds of response
forExpress.validate({}, { responses: { 204: null } }).handle(() => undefined);
const csv = forExpress.validate({}, { responses: { 200: response(null, { type: 'text/csv' }) } });
csv.handle(() => Buffer.from('a'));
// @ts-expect-error text, bytes or a stream
csv.handle(() => ['a']);
const foreign = forExpress.validate(
  {},
  { responses: { 200: response(z.object({ n: z.number().transform(String) })) } },
);
foreign.handle(() => ({ n: 1 }));
// @ts-expect-error a foreign schema takes its input
foreign.handle(() => ({ n: '1' }));

// The released types still take the richer ones
export const plainGuard: forExpress.Guard<{ readonly body: Login }> = guard;
export const plainValidate: forKoa.Validate = validate;
export const options: forExpress.ValidateOptions = { strict: true };
forExpress.validate(Login, options).handle(() => 1);
forExpress
  .createValidate(options)(Login)
  .handle(() => 1);

forExpress.validate(Login, {
  errorBody: { schema: { why: t.string() }, from: (problem) => ({ why: problem.detail }) },
});
forKoa.problemHandler({
  // @ts-expect-error the value must fit the schema
  errorBody: { schema: { why: t.string() }, from: (problem) => ({ why: problem.status }) },
});

// Problems and ranges
const ranged = forExpress.validate(
  {},
  {
    responses: {
      200: User,
      404: null,
      409: Problem,
      '4XX': { why: t.string() },
      default: { n: t.int() },
    },
  },
);
declare const either: 410 | 418;
ranged.handle(() => (either === 410 ? problem(409) : row));
ranged.handle(() => Promise.resolve(reply(either, { why: '' })));
ranged.handle(() => reply(503, { n: 1 }));
// @ts-expect-error a status beats its range
ranged.handle(() => reply(404, { why: '' }));
// @ts-expect-error a range beats the default
ranged.handle(() => reply(418, { n: 1 }));
// @ts-expect-error the default is not for a 2xx
ranged.handle(() => reply(202, { n: 1 }));
// @ts-expect-error a Problem is sent with problem()
ranged.handle(() => reply(409, problem(409).problem));
// @ts-expect-error only a problem may be returned in place of a row
ranged.handle(() => new Error('gone'));
// @ts-expect-error Problem is no schema
forKoa.validate({ body: Problem });

// Files and streams
declare function each<Item>(item: Item): AsyncIterable<Item>;
csv.handle(() => new File([], 'a.csv'));
csv.handle(() => fetch(''));
csv.handle(() => reply(200, each('a'), { filename: 'a.csv' }));
// @ts-expect-error without a schema, a chunk is text or bytes
csv.handle(() => each(row));
// @ts-expect-error a JSON schema takes no stream
guard.handle(() => each(row));

const events = forKoa.validate(
  {},
  { responses: { 200: response(User, { type: 'text/event-stream' }) } },
);
const lines = forKoa.validate(
  {},
  { responses: { 200: response(User, { type: 'application/jsonl' }) } },
);
events.handle(async function* ({ signal }) {
  expectTypeOf(signal).toEqualTypeOf<AbortSignal>();
  yield await Promise.resolve(row);
  yield sse({ ...row, role: 'admin' }, { id: 1 });
});
lines.handle(() => each(row));
// @ts-expect-error an item is checked
lines.handle(() => each({ id: 1 }));
// @ts-expect-error so is an event's value
events.handle(() => each(sse({ id: 1 })));
// @ts-expect-error only an event stream has events
lines.handle(() => each(sse(row)));
