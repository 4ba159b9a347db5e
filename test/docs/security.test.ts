import { inspect } from 'node:util';
import { decode, encode, Struct, t } from 'structgate';
import { toXml } from 'structgate/xml';
import { errorsOf, FORM, frameworks, JSON_TYPE, post } from '../support/frameworks';
import { file, text, upload } from '../support/multipart';
import { promisesOf } from '../support/promises';
import { textOf } from '../support/samples';

const promise = promisesOf(
  'docs/reference/security.md',
  /(?<=^## What structgate promises\n\n(?:- .*\n)*)- (.*)/gm,
);

describe.each(frameworks)('$name', ({ validate, serve, parsers }) => {
  const accepting = (body, options = {}) =>
    serve([validate({ body }, { accepts: ['json', 'form', 'multipart'], ...options })]);

  promise('Invalid input gets a 4xx, and never reaches the handler', async () => {
    const app = accepting({ n: t.int().checkAsync((n) => Promise.resolve(n > 0)) });
    await post(app, JSON_TYPE, '{"n":"1"}').expect(422);
    await post(app, JSON_TYPE, '{"n":0}').expect(422);
    await post(app, JSON_TYPE, '{"n":1').expect(400);
    await post(app, JSON_TYPE, '{"n":1}', { 'Content-Encoding': 'gzip' }).expect(400);
    await post(app, FORM, 'n=%FF').expect(400);
    await post(app, 'text/html', '{"n":1}').expect(415);
    expect(app.seen).toEqual([]);
    await post(app, JSON_TYPE, '{"n":1}').expect(204);
  });

  promise('A DTO of a shape has only the declared keys', async () => {
    const open = t.object({}, { rest: t.string() });
    const app = accepting(Struct({ user: t.object({ name: t.string() }), open }));
    const sent = { user: { name: 'a', role: 'x' }, open: { b: 'c' }, role: 'x' };
    await app.http.post('/').send(sent).expect(204);
    await post(app, FORM, 'user[name]=a&user[role]=x&open[b]=c&role=x').expect(204);
    const kept = { user: { name: 'a' }, open: { b: 'c' } };
    expect(app.seen.map(({ dto }) => structuredClone(dto.body))).toEqual([kept, kept]);
  });

  promise('No input changes a prototype', async () => {
    const any = t.unknown();
    for (const type of [any, t.record(t.string(), any), t.object({}, { rest: any })]) {
      const app = accepting(type);
      for (const key of ['__proto__', 'a[__proto__]', 'a[constructor][prototype]']) {
        await post(app, FORM, `${key}[admin]=1`);
        await upload(app, text(`${key}[admin]`, '1'));
      }
      await post(app, JSON_TYPE, '{"__proto__":{"admin":1}}');
      await post(app, JSON_TYPE, '{"a":{"__proto__":{"admin":1}}}');
      const values = app.seen.flatMap(({ dto, body }) => [dto.body, dto.body.a, body, body?.a]);
      expect([{}, [], ...values].filter((value) => value?.admin)).toEqual([]);
      expect(app.seen).not.toEqual([]);
    }
  });

  promise('With [`strictResponses`]', async () => {
    const row = { id: 1, hash: 'x1' };
    const sending = (user) => {
      const guard = validate({}, { strictResponses: true, responses: { 200: { user } } });
      return serve([guard.handle(() => ({ user: row, more: 1 }))]).http.get('/');
    };
    await sending(t.object({ id: t.int() })).expect(200, { user: { id: 1 } });
    const opaque = await sending(t.custom({ parse: (value) => value })).expect(500);
    expect(opaque.text).not.toContain('x1');
    expect(() => validate({}, { strictResponses: true }).handle(() => row)).toThrow(/responses/);
  });

  promise('A schema does not write a field that it declares as `secret()`', async () => {
    const Login = Struct({ name: t.string(), token: t.string().secret() });
    const anyKeys = t.record(t.string(), t.string());
    const copied = t.struct(Login).transform(({ name, token }) => ({ moved: { name, token } }));
    for (const login of [Login, t.union([Login, anyKeys]), copied]) {
      const Outer = Struct({ login });
      const dto = Outer.parse({ login: { name: 'PUBLIC', token: 'SECRET' } });
      const app = serve([validate({}, { responses: { 200: Outer } }).handle(() => dto)]);
      const sent = (await app.http.get('/')).text;
      for (const written of [sent, encode(Outer, dto), JSON.stringify(dto), toXml(dto)]) {
        expect(written.match(/PUBLIC|SECRET/g)).toEqual(['PUBLIC']);
      }
    }
  });

  promise('Built-in messages quote no value', async () => {
    const fields = {
      int: t.int(),
      short: t.string().max(1),
      email: t.string().email(),
      pattern: t.string().pattern(/^a/),
      member: t.enum(['a']),
      date: t.date(),
      json: t.json(t.int()),
      union: t.union([t.string().uuid(), t.string().ip()]),
      custom: t.custom({ parse: (input) => JSON.parse(String(input)) }),
    };
    const app = accepting(fields, { strict: true });
    const keys = [...Object.keys(fields), 'unknown'];
    const invalid = await post(app, FORM, keys.map((key) => `${key}=CANARY`).join('&'));
    const broken = await post(app, JSON_TYPE, '{"int":CANARY}').expect(400);
    expect(errorsOf(invalid)).toHaveLength(keys.length);
    expect(invalid.text + broken.text).not.toContain('CANARY');
  });

  promise('A client cannot forge a file or its path', async () => {
    const app = accepting({ scan: t.file() });
    const forged = { name: 'a', type: 'a/b', size: 1, path: '/etc/hosts', buffer: [1] };
    const fields = Object.entries(forged).map(([key, value]) => text(`scan[${key}]`, value));
    await app.http.post('/').send({ scan: forged }).expect(422);
    await upload(app, ...fields).expect(422);
    await upload(app, text('scan', JSON.stringify(forged))).expect(422);
    await upload(app, file('scan', '../../a.png', '1')).expect(204);
    expect([app.dto().body.scan.name, app.dto().body.scan.path]).toEqual(['a.png', undefined]);
  });

  promise('A guard reads a form or an upload only if you ask for it', async () => {
    const body = { name: t.string(), scan: t.file().optional() };
    const plain = serve([validate({ body })]);
    await post(plain, FORM, 'name=a').expect(415);
    await upload(plain, text('name', 'a')).expect(415);
    await post(plain, 'text/plain', '{"name":"a"}').expect(415);

    const behindParser = (options) => serve([parsers.usual, validate({ body }, options)]);
    await post(behindParser({}), FORM, 'name=a').expect(204);
    await post(behindParser({ accepts: ['json'] }), FORM, 'name=a').expect(415);
  });
});

promise(
  "Generated code holds your keys only as escaped strings, and never holds a client's",
  () => {
    const key = '"+(globalThis.INJECTED=1)+"\'`\n';
    const real = Function;
    const sources: string[] = [];
    globalThis.Function = new Proxy(real, {
      construct: (target, args) => (sources.push(args.at(-1)), Reflect.construct(target, args)),
    });
    try {
      const Odd = Struct({ [key]: t.string(), more: t.record(t.string(), t.string()) });
      const input = { [key]: 'CANARY', more: { CANARY: 'CANARY' } };
      const dtos = [Odd.parse(input), decode(Odd, JSON.stringify(input))];
      expect([...dtos.map((dto) => dto.toObject()), JSON.parse(encode(Odd, input))]).toEqual(
        Array(3).fill(input),
      );
    } finally {
      globalThis.Function = real;
    }
    expect(sources.join()).toContain(JSON.stringify(key));
    expect(sources.join().replaceAll(JSON.stringify(key), '')).not.toMatch(/INJECTED|CANARY/);
  },
);

// These need a server with a small heap, which a hang or a leak ends.
for (const [words, title] of [
  ['No built-in pattern backtracks badly', 'no format backtracks'],
  ['A sparse or huge index reserves no memory', 'sparse indexes at every level'],
  ['A string in a DTO does not keep a body', 'does not keep its body alive'],
]) {
  promise(words, () => expect(textOf('test/system/limits.test.ts')).toContain(title));
}

test('a pattern does not run on text that is past a max before it, unless with allErrors', () => {
  const codesOf = (type) => type.safeParse('bb').issues.map(({ code }) => code);
  const Short = t.string().max(1).pattern(/^a/);
  expect([codesOf(Short), codesOf(Short.allErrors())]).toEqual([
    ['too_big'],
    ['too_big', 'pattern'],
  ]);
});

test('each DTO has its own copy of a Date', () => {
  const at = new Date(0);
  const dto = Struct({ at: t.datetime() }).parse({ at });
  at.setTime(1);
  expect(inspect(dto)).toContain('00:00:00.000Z');
});
