import assert from 'node:assert/strict';
import type { IncomingMessage } from 'node:http';
import { test } from 'node:test';
import express, { type Request } from 'express';
import { Problem, problem, reply, response, t } from 'structgate';
import type { Auth, AuthMakers, AuthOptions, AuthSource, BasicCredentials } from 'structgate';
import type { HttpProblem, IsProblem, KeyPlace, OptionalAuth, ProblemOptions } from 'structgate';
import type { ProblemResponse, ResponseSpec, Sources } from 'structgate';
import { audit, auth, openapi, problemHandler, validate } from 'structgate/express';
import { ask, errorsOf, post } from './client';

export interface User {
  id: number;
  role: 'admin' | 'member';
}
const users = new Map<string, User>([
  ['a', { id: 1, role: 'admin' }],
  ['m', { id: 2, role: 'member' }],
]);

const options: AuthOptions = {
  name: 'token',
  description: 'A token.',
  realm: 'shop',
  scheme: { bearerFormat: 'JWT' },
};
export const makers: AuthMakers<Request, IncomingMessage> = auth;
export const signedIn: Auth<User, Request, IncomingMessage> = auth.bearer(
  (token) => Promise.resolve(users.get(token)),
  options,
);
export const admin = signedIn.require(
  (user): user is User & { role: 'admin' } => user.role === 'admin',
);
export const guest: OptionalAuth<User, Request, IncomingMessage> = signedIn.optional();
export const whoIs = <U>(source: AuthSource<U, Request>) => validate({ auth: source });

const bearer = (token: string) => ({ headers: { authorization: `Bearer ${token}` } });

void test('a bearer token gives the user, a 401 or a 403', async () => {
  const spec = { auth: signedIn, query: { n: t.int().default(1) } } satisfies Sources<Request>;
  const app = express()
    .get(
      '/me',
      validate(spec).handle(({ auth, query }) => auth.id + query.n),
    )
    .get(
      '/admin',
      validate({ auth: admin }).handle(({ auth }) => auth.role satisfies 'admin'),
    )
    .get('/any', validate({ auth: guest }), (req, res) => {
      res.json([req.dto.auth?.id ?? 0, guest.of(req)?.id ?? 0, Object.keys(req.dto)]);
    });

  assert.equal((await ask(app, '/me', bearer('m'))).body, 3);
  const missing = await ask(app, '/me?n=x');
  assert.deepEqual(
    [missing.status, missing.header('www-authenticate')],
    [401, 'Bearer realm="shop"'],
  );
  assert.equal((await ask(app, '/me', bearer('wrong'))).status, 401);
  assert.equal((await ask(app, '/admin', bearer('m'))).status, 403);
  assert.equal((await ask(app, '/admin', bearer('a'))).body, 'admin');
  assert.deepEqual((await ask(app, '/any')).body, [0, 0, []]);
  assert.deepEqual((await ask(app, '/any', bearer('a'))).body, [1, 1, []]);
});

void test('basic credentials, a key and a session give the user too', async () => {
  const place: KeyPlace = { header: 'X-Key' };
  const sources = {
    basic: auth.basic(({ username, password }: BasicCredentials) => password === 'a:b' && username),
    header: auth.apiKey(place, (key) => key === 'k' && 'ada'),
    cookie: auth.apiKey({ cookie: 'sid' }, (key) => key === 's' && 'ada'),
    custom: auth.custom((req) => req.get('x-user')),
  };
  const headers = {
    authorization: `Basic ${btoa('ada:a:b')}`,
    'x-key': 'k',
    cookie: 'sid=s',
    'x-user': 'ada',
  };
  for (const source of Object.values(sources)) {
    const app = express().get(
      '/',
      validate({ auth: source }).handle(({ auth }) => auth),
    );
    assert.equal((await ask(app, '/', { headers })).body, 'ada');
    assert.equal((await ask(app, '/')).status, 401);
  }
});

void test('a problem is sent wherever it is thrown or returned', async () => {
  const details: ProblemOptions = {
    errors: [{ field: 'email', message: 'is taken' }],
    headers: { 'Retry-After': 5 },
    type: 'https://example.com/taken',
    title: 'Taken',
  };
  const taken: HttpProblem = problem(409, 'This address has an account.', details);
  assert.deepEqual([taken.status, taken.statusCode, taken.expose], [409, 409, true]);
  const gone = (): IsProblem => problem(410);
  const declared: ProblemResponse = Problem;
  const other: ResponseSpec = response(Problem, { description: 'Any other.' });

  const app = express()
    .post(
      '/',
      validate({}, { responses: { 200: t.int(), 409: declared, '4XX': other } }).handle(() => {
        throw taken;
      }),
    )
    .get('/gone', validate({}, { responses: { 200: t.int(), 410: Problem } }).handle(gone))
    .get('/plain', () => {
      throw problem(404);
    })
    .use(problemHandler());

  const conflict = await ask(app, '/', post({}));
  assert.deepEqual(
    [conflict.status, conflict.type, conflict.header('retry-after')],
    [409, 'application/problem+json', '5'],
  );
  assert.deepEqual(
    [errorsOf(conflict), (conflict.body as Problem).title],
    [['body email custom'], 'Taken'],
  );
  assert.equal((await ask(app, '/gone')).status, 410);
  assert.equal(((await ask(app, '/plain')).body as Problem).status, 404);
});

void test('a range of statuses has one schema', async () => {
  const responses = { 200: null, '4XX': { why: t.string() }, '5XX': null, default: null };
  const row = { why: 'closed', hash: 'x' };
  const app = express().get(
    '/',
    validate({}, { responses }).handle(() => reply(423, row)),
  );
  const { status, body } = await ask(app, '/');
  assert.deepEqual([status, body], [423, { why: 'closed' }]);
});

void test('auth is in the document, and counts for the audit', () => {
  const Role = t.enum(['admin', 'member']).named('Role');
  const app = express()
    .get(
      '/me',
      validate({ auth: admin }, { responses: { 200: { role: Role } } }).handle(({ auth }) => auth),
    )
    .get(
      '/open',
      validate({}, { openapi: { security: [], responses: { 404: Problem } } }).handle(() => 1),
    )
    .get(
      '/forgotten',
      validate({}).handle(() => 1),
    );

  const { paths, components } = openapi(app, {
    info: { title: 'Shop', version: '1' },
    stableNames: true,
  });
  assert.deepEqual(paths['/me']?.get?.security, [{ token: [] }]);
  for (const status of [200, 401, 403]) assert.ok(status in paths['/me'].get.responses);
  assert.deepEqual(components.schemas.Role?.enum, ['admin', 'member']);
  assert.ok(components.securitySchemes && 'token' in components.securitySchemes);
  assert.deepEqual(
    audit(app, { auth: true }).map(({ path, code }) => [path, code]),
    [['/forgotten', 'unguarded']],
  );
});
