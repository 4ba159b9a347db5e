import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { inspect } from 'node:util';
import { DefinitionError, problem, t } from 'structgate';
import { frameworks } from '../../../support/frameworks';
import { scratchFolder } from '../../../support/scratch';
import { deferred, open, sendRaw, withServer } from '../../../support/sockets';

const ada = { name: 'Ada', isAdmin: true };
const USERS = new Map([
  ['ada', ada],
  ['bob', { name: 'Bob', isAdmin: false }],
]);
const find = (key) => USERS.get(key);
const base64 = (text) => Buffer.from(text).toString('base64');
const fail = (error) => {
  throw error;
};

const scratch = scratchFolder();

describe.each(frameworks)(
  '$name',
  ({ auth, validate, createValidate, dtoOf, serve, step, isKoa }) => {
    const get = (app, token?) =>
      app.http.get('/').set(token ? { Authorization: `Bearer ${token}` } : {});

    /** What the function has got, or the status and the challenge of the rejection. */
    async function outcomeOf(make, lines) {
      const calls = [];
      const app = serve([validate({ auth: make((credential) => calls.push(credential)) })]);
      const { status, text } = await sendRaw(app.listener, ['GET / HTTP/1.1', ...lines]);
      expect(text).not.toContain('CANARY');
      return status === 204 ? calls : [status, ...calls, /WWW-Authenticate: (.*)/.exec(text)?.[1]];
    }

    const BEARER = 'Bearer realm="api"';
    test.each([
      [['Bearer a.B-_~+/9=='], ['a.B-_~+/9==']],
      [['bEARER   a'], ['a']],
      [[], [401, BEARER]],
      [[''], [401, BEARER]],
      [['Basic CANARY'], [401, BEARER]],
      [['BearerCANARY'], [401, BEARER]],
      [['CANARY'], [401, BEARER]],
      [['Bearer'], [401, `${BEARER}, error="invalid_token"`]],
      [['Bearer CANARY b'], [401, `${BEARER}, error="invalid_token"`]],
      [['Bearer 17|a=b:c!'], ['17|a=b:c!']],
      [['Bearer CANARYé'], [401, `${BEARER}, error="invalid_token"`]],
      [
        ['Bearer CANARY', 'Bearer CANARY'],
        [401, `${BEARER}, error="invalid_request"`],
      ],
      [
        ['', 'Bearer CANARY'],
        [401, `${BEARER}, error="invalid_request"`],
      ],
    ])('bearer reads %j', async (values, outcome) => {
      const lines = values.map((value) => `Authorization: ${value}`);
      expect(await outcomeOf((verify) => auth.bearer(verify), lines)).toEqual(outcome);
    });

    const NO_BASIC = [401, 'Basic realm="api", charset="UTF-8"'];
    test.each([
      [`BASIC ${base64('zoë:p:ä£ß:')}`, [{ username: 'zoë', password: 'p:ä£ß:' }]],
      [`Basic ${base64('key:').replaceAll('=', '')}`, [{ username: 'key', password: '' }]],
      [`Basic ${base64(':')}`, [{ username: '', password: '' }]],
      [`Basic ${base64('CANARY')}`, NO_BASIC],
      [`Basic ${base64('a:b\0c')}`, NO_BASIC],
      [`Basic ${base64('a:b\n')}`, NO_BASIC],
      [`Basic ${Buffer.from('a:ä', 'latin1').toString('base64')}`, NO_BASIC],
      [`Basic ..${base64('a:b')}`, NO_BASIC],
      [`Bearer ${base64('a:b')}`, NO_BASIC],
    ])('basic reads %j', async (value, outcome) => {
      expect(await outcomeOf((verify) => auth.basic(verify), [`Authorization: ${value}`])).toEqual(
        outcome,
      );
    });

    test.each([
      [{ header: 'X-Key' }, ['x-KEY: a, b'], ['a, b']],
      [{ header: 'X-Key' }, ['X-Key: CANARY', 'X-Key: b'], [401, 'ApiKey realm="api"']],
      [{ header: 'X-Key' }, ['X-Key:', 'Cookie: X-Key=a'], [401, 'ApiKey realm="api"']],
      [{ header: 'constructor' }, [], [401, 'ApiKey realm="api"']],
      [{ cookie: 'key' }, ['Cookie: a=1; key=a%20b'], ['a b']],
      [{ cookie: 'key' }, ['Cookie: KEY=CANARY; key='], [401, 'ApiKey realm="api"']],
      [{ cookie: 'toString' }, [], [401, 'ApiKey realm="api"']],
    ])('apiKey in %j reads %j', async (place, lines, outcome) => {
      expect(await outcomeOf((verify) => auth.apiKey(place, verify), lines)).toEqual(outcome);
    });

    test('a realm stays one quoted string', () =>
      get(serve([validate({ auth: auth.bearer(find, { realm: 'a", b="\\\r\nю\ud800' }) })])).expect(
        'WWW-Authenticate',
        'Bearer realm="a\\", b=\\"\\\\%0D%0A%D1%8E%EF%BF%BD"',
      ));

    const quoting = new Error('no user has the token CANARY');
    const FAILURES = [
      [() => fail(quoting), 500],
      [() => fail(undefined), 500],
      [() => fail(Object.assign(new Error('CANARY'), { status: 401, expose: true })), 500],
      [() => Promise.reject(quoting), 500],
      [() => quoting, 500],
      [() => Promise.resolve(new DOMException('CANARY')), 500],
      [() => problem(429), 429],
      [() => Promise.reject(problem(403)), 403],
    ];

    async function expectRejection(source, status) {
      const app = serve([validate({ auth: source })], { handlesProblems: true });
      const sent = await get(app, 'CANARY').expect(status);
      const said = [
        sent.text,
        sent.headers,
        app.errors.map((error) => [error.message, error.stack, inspect(error)]),
      ];
      expect([app.seen, JSON.stringify(said).includes('CANARY')]).toEqual([[], false]);
    }

    test.each([
      ...[undefined, null, false, 0, ''].map((falsy) => [() => Promise.resolve(falsy), 401]),
      ...FAILURES,
    ])(
      'only a truthy result passes, and nothing quotes the credential (%#)',
      async (verify, status) => {
        await expectRejection(auth.bearer(verify), status);
        await expectRejection(auth.bearer(verify).optional(), status);
        await expectRejection(auth.custom(verify), status);
      },
    );

    test.each([
      ...[false, undefined, 1, 'true', ada].map((other) => [() => Promise.resolve(other), 403]),
      ...FAILURES,
    ])('only true passes require (%#)', (test, status) =>
      expectRejection(auth.bearer(() => ada).require(test), status),
    );

    test("the cause of a 500 is the function's error", async () => {
      const app = serve([validate({ auth: auth.bearer(() => fail(quoting)) })]);
      await get(app, 'a');
      expect(app.errors[0].cause).toBe(quoting);
    });

    test.each([
      [() => problem(401, 'Expired.'), () => 1, `${BEARER}, error="invalid_token"`],
      [() => problem(401, 'a', { headers: { 'www-authenticate': 'Own' } }), () => 1, 'Own'],
      [() => ada, () => problem(401), BEARER],
    ])("the app's own 401 has a challenge too (%#)", (verify, handler, challenge) =>
      get(serve([validate({ auth: auth.bearer(verify) }), validate({}).handle(handler)]), 'a')
        .expect('WWW-Authenticate', challenge)
        .expect(401),
    );

    test('the function runs once, and of() tells which sources have passed', async () => {
      const verify = jest.fn(find);
      const signedIn = auth.bearer(verify);
      const admin = signedIn.require(({ isAdmin }) => isAdmin);
      const sources = [signedIn, signedIn.optional(), admin, signedIn.require(() => true)];
      const seen = [];
      const note = (subject) => void seen.push(sources.map((source) => source.of(subject)?.name));
      const onError = (_, subject, res) => (note(subject), isKoa || res.end());
      const app = serve([
        validate({}, { context: note }),
        validate({ auth: sources[1] }),
        validate({ auth: admin.require(() => Promise.resolve(true)) }, { context: note, onError }),
      ]);
      await get(app, 'ada').expect(204);
      await get(app, 'bob')
        .expect(403)
        .expect('WWW-Authenticate', /insufficient_scope/);
      expect(verify.mock.calls.map(([token]) => token)).toEqual(['ada', 'bob']);
      expect(verify.mock.calls[0][1]).toBe(app.seen[0].subject);
      expect(seen.map(String)).toEqual([',,,', 'Ada,Ada,Ada,', ',,,', 'Bob,Bob,,']);
    });

    test('a test of require runs for each guard, since what it looks at may have changed', async () => {
      const answers = [true, false];
      const guard = validate({ auth: auth.bearer(find).require(() => answers.shift()) });
      await get(serve([guard, guard]), 'ada').expect(403);
    });

    test('optional lets in a request with no credential, but does not open a later guard', async () => {
      const admin = auth.bearer(find).require(({ isAdmin }) => isAdmin);
      const app = serve([
        validate({ auth: admin.optional() }).handle(({ auth: user }) => [user?.name]),
      ]);
      await get(app).expect(200, [null]);
      await get(app, 'ada').expect(200, ['Ada']);
      await get(app, 'bob').expect(403);
      await get(app, 'eve').expect(401);
      await get(app).auth('a', 'b').expect(401);
      await get(serve([validate({ auth: admin.optional() }), validate({ auth: admin })])).expect(
        401,
      );
      await get(serve([validate({ auth: auth.custom(() => null).optional() })]), 'a').expect(204);
    });

    test("the user is the app's own object, and hidden in the DTOs of stacked guards", async () => {
      const key = { id: 7 };
      const [first, second] = [auth.bearer(find), auth.custom(() => key)].map((each) =>
        validate({ auth: each }),
      );
      const query = validate({ query: {} });
      for (const [guards, user] of [
        [[first], ada],
        [[first, query], ada],
        [[query, first, second, query], key],
      ]) {
        const app = serve(guards);
        await get(app, 'ada').expect(204);
        const [{ dto, subject }] = app.seen;
        expect([
          dto.auth === user,
          dtoOf(subject, first).auth === ada,
          Object.isFrozen(user),
        ]).toEqual([true, true, false]);
        expect(inspect([dto, dtoOf(subject, first)]) + JSON.stringify(dto)).not.toMatch(/auth|Ada/);
      }
      await get(serve([second, first])).expect(401);
    });

    test('a rejected request stores no upload, runs nothing, and is answered while its body arrives', async () => {
      const ran = jest.fn(() => true);
      const guard = validate(
        { auth: auth.bearer(find), query: t.object({}).check(ran), body: { file: t.file() } },
        { accepts: ['multipart'], uploads: { dir: scratch, maxBytes: 1e9 }, context: ran },
      );
      await withServer(serve([guard]).listener, async (port) => {
        const headers = {
          'Content-Type': 'multipart/form-data; boundary=b',
          'Content-Length': 1e9,
        };
        const sent = request({ host: '127.0.0.1', port, method: 'POST', headers });
        sent.write('--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n');
        sent.write(Buffer.alloc(5e6));
        const [{ statusCode }] = await once(sent, 'response');
        expect([statusCode, readdirSync(scratch)]).toEqual([401, []]);
        sent.destroy();
      });
      await serve([validate({ auth: auth.bearer(find) }, { verify: ran })])
        .http.post('/')
        .expect(401);
      expect(ran).not.toHaveBeenCalled();
    });

    test('a client that leaves while the function runs does not leave the guard waiting for its body', async () => {
      const [begun, left, rejected] = [deferred(), deferred(), deferred()];
      const slow = auth.custom(() => (begun.resolve(), left.promise));
      const watch = step((_req, _holder, res) => void res.on('close', () => left.resolve(ada)));
      const guard = validate({ auth: slow, body: t.int() }, { onError: rejected.resolve });
      await withServer(serve([watch, guard]).listener, async (port) => {
        const headers = { 'Content-Type': 'application/json', 'Content-Length': 9 };
        const { leave } = open(port, { method: 'POST', headers });
        await begun.promise.then(leave);
        expect((await rejected.promise).status).toBe(400);
      });
    });

    test('onError, errorBody and problemHandler apply', async () => {
      const errorBody = { schema: { code: t.int() }, from: ({ status }) => ({ code: status }) };
      const send = (options, settings?) =>
        get(serve([validate({ auth: auth.bearer(find) }, options)], settings)).expect(
          'WWW-Authenticate',
          BEARER,
        );
      await send({}).expect('Content-Type', 'application/problem+json').expect(401, {
        type: 'about:blank',
        title: 'Unauthorized',
        status: 401,
        detail: 'The request needs a bearer token in the Authorization header.',
      });
      await send({ errorBody }).expect(401, { code: 401 });
      await send({ onError: 'throw' }).expect(401);
      await send({ onError: 'throw', errorBody }, { handlesProblems: true }).expect(401, {
        code: 401,
      });
      await send({
        onError: (_, ctx, res) => (isKoa ? (ctx.body = 'own') : res.send('own')),
      }).expect(401, 'own');
    });

    test.each([
      (source) => validate({ auht: source }),
      (source) => validate({ Auth: source, body: t.int() }),
      (source) => validate(source),
      (source) => validate({ body: source }),
      (source) => validate({ body: { auth: source } }),
      (source) => validate({}, { auth: source }),
      (source) => createValidate({ auth: source })({}),
      (source) => validate({ auth: source.optional }),
      (source) => source.require('admin'),
      (source) => source.optional().require(() => true),
      () => validate({ auth: undefined }),
      () => validate({ auth: find }),
      () => validate({ auth: t.string() }),
      () => auth.bearer(),
      () => auth.bearer(find, { relm: 'a' }),
      () => auth.basic(find, { name: 'a b' }),
      () => auth.custom(find, { scheme: 'bearer' }),
      () => auth.custom(find, { scheme: { in: 'cookie' } }),
      () => auth.apiKey(find),
      () => auth.apiKey({ query: 'key' }, find),
      () => auth.apiKey({ header: 'X Key' }, find),
      () => auth.apiKey({ header: 'a', cookie: 'b' }, find),
    ])('a mistake that could leave a route open throws at start-up (%#)', (act) => {
      expect(() => act(auth.bearer(find))).toThrow(DefinitionError);
    });
  },
);
