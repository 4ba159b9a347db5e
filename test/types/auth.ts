import Router from '@koa/router';
import { expectTypeOf } from 'expect-type';
import express from 'express';
import { problem, t, type Auth, type Responses, type Sources } from 'structgate';
import { auth, dtoOf, validate, type ValidateOptions } from 'structgate/express';
import * as forKoa from 'structgate/koa';

interface Member {
  role: 'member';
}
interface Admin {
  role: 'admin';
}
type User = Member | Admin;
declare function find(key: string): Promise<User | null>;

const signedIn = auth.bearer((token, req) => (req.secure ? find(token) : problem(403)));
const guard = validate({ auth: signedIn, body: t.int() });

guard.handle(({ auth: user }) => expectTypeOf(user).toEqualTypeOf<User>());
express()
  .get('/', guard, validate({ query: {} }), (req) =>
    expectTypeOf(req.dto.auth).toEqualTypeOf<User>(),
  )
  .get('/:id', (req) => {
    expectTypeOf(dtoOf(req, guard).auth).toEqualTypeOf<User>();
    expectTypeOf(signedIn.of(req)).toEqualTypeOf<User | undefined>();
  });

const admin = signedIn.require((user): user is Admin => user.role === 'admin');
validate({ auth: admin.optional() }).handle(({ auth: user }) =>
  expectTypeOf(user).toEqualTypeOf<Admin | undefined>(),
);
validate({ auth: auth.basic(({ username, password }) => password === '' && username) }).handle(
  ({ auth: name }) => expectTypeOf(name).toEqualTypeOf<string>(),
);

const named: Auth<User> = signedIn;
validate({ auth: named }).handle(({ auth: user }, req) => [user.role, named.of(req)?.role]);
validate({ auth: auth.bearer((token) => (token ? find(token) : new Error())) }).handle(
  ({ auth: user }) => expectTypeOf(user).toEqualTypeOf<User>(),
);

const onKoa = forKoa.auth.apiKey({ cookie: 'key' }, (key, ctx) => find(key + ctx.path));
new Router().get('/', forKoa.validate({ auth: onKoa }), (ctx) => {
  expectTypeOf(ctx.state.dto.auth).toEqualTypeOf<User>();
  expectTypeOf(onKoa.of(ctx)).toEqualTypeOf<User | undefined>();
});

const secured = <S extends Sources, R extends Responses>(sources: S, options: ValidateOptions<R>) =>
  validate({ ...sources, auth: signedIn }, options);
secured({ body: t.int() }, { responses: { 200: t.string() } }).handle(
  ({ auth: user }) => user.role,
);

// @ts-expect-error a public route has no user
validate({}).handle(({ auth: user }) => String(user));
// @ts-expect-error a misspelt key
validate({ body: t.int(), auht: signedIn });
// @ts-expect-error a schema is no auth source
validate({ auth: t.string() });
// @ts-expect-error an auth source is no schema
validate({ headers: signedIn });
// @ts-expect-error the source of the other framework
validate({ auth: onKoa });
// @ts-expect-error the same on Koa
forKoa.validate({ auth: signedIn });
// @ts-expect-error only true passes
signedIn.require((user) => user.role);
// @ts-expect-error one place for a key
auth.apiKey({ header: 'a', cookie: 'b' }, find);
