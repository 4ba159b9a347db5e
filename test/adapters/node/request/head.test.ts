import { Struct, t } from 'structgate';
import { errorsOf, frameworks } from '../../../support/frameworks';
import { sendRaw } from '../../../support/sockets';

const ints = t.array(t.int());
const rows = t.array(t.object({ x: t.int(), y: t.int().optional() }));

describe.each(frameworks)('$name', ({ validate, serve, step, wildcard }) => {
  describe('query', () => {
    test.each([
      ['a=1', ints, [1]],
      ['a=1&a[]=2&a%5B%5D=3', ints, [1, 2, 3]],
      ['a[10]=2&a[9]=1&a[4294967296]=3', ints, [1, 2, 3]],
      ['a[]', ints, []],
      ['a[]=', ints.optional(), undefined],
      ['a=1%2C2&a=3', ints.csv(), [1, 2, 3]],
      ['a[0][x]=1&a[1][x]=2&a[0][y]=3', rows, [{ x: 1, y: 3 }, { x: 2 }]],
      ['a[5]=1&a[9]=2', t.record(t.int(), t.int()), { 5: 1, 9: 2 }],
      ['a[0]=1&a[1][k]&a[2][5]=x', t.unknown(), ['1', { k: '' }, { 5: 'x' }]],
      ['a', t.boolean(), true],
      ['a[on]', t.object({ on: t.literal(true) }), { on: true }],
      ['a=', t.boolean().default(false), false],
      ['a', t.string(), ''],
      ['a=x+y%2B%C3%A9=100%&&b=1#c', t.string(), 'x y+é=100%'],
      ['a=%u00e9%25u00e9', t.string(), 'é%u00e9'],
      ['page[size]=5&page[number]=2', t.int().alias('page[size]'), 5],
      ['f[ids][]=1&f[ids][]=2', ints.alias('f[ids]'), [1, 2]],
      ['a.b=1', t.int().alias('a.b'), 1],
      ['a=%7B%22x%22:1%7D', t.json(t.object({ x: t.int() })), { x: 1 }],
      ['a=1&b=1&b[c]=2&constructor&__proto__[a]=9', t.int(), 1],
    ])('reads ?%s', async (query, a, expected) => {
      const app = serve([validate({ query: { a } })]);
      await app.http.get(`/?${query}`).expect(204);
      expect(app.dto().query).toEqual({ a: expected });
    });

    test.each([
      ['a=1&a=1', t.int(), 'a type', /once/],
      ['a[]=1', t.int(), 'a type', /once/],
      ['a[$gt]=', t.string(), 'a type', /string/],
      ['a[x]=1', ints, 'a type', /list/],
      ['a[3]=x', ints, 'a[3] type', /integer/],
      ['a=1&a[0]=2', ints, 'a conflict', /brackets/],
      ['a[0]=2&a[]=1', ints, 'a conflict', /brackets/],
      ['a[][x]=1&a[][y]=2', rows, 'a conflict', /index/],
      ['a', t.int(), 'a required', /required/],
      ['a[__proto__][x]=1', t.unknown(), 'a.__proto__ unknown_key', /known/],
      ['a[b][c][d]=1', t.unknown(), 'a.b.c too_deep', /3 levels/],
    ])('refuses ?%s', async (query, a, error, cause) => {
      const response = await serve([validate({ query: { a } }, { maxDepth: 3 })]).http.get(
        `/?${query}`,
      );
      expect(errorsOf(response)).toEqual([`query ${error}`]);
      expect(response.body.errors[0].message).toMatch(cause);
    });

    test.each([
      ['a=Zo%EB', /UTF-8/],
      ['a=1&b=2&c=3', /more than 2 parameters/],
    ])('cannot read ?%s', async (query, cause) => {
      const response = await serve([validate({ query: {} }, { maxParameters: 2 })])
        .http.get(`/?${query}`)
        .expect(400);
      expect(response.body.detail).toMatch(cause);
    });
  });

  describe('params', () => {
    test('a wildcard is one string, or a list of its segments', async () => {
      const app = serve(
        [
          validate({ params: { rest: t.string() } }),
          validate({ params: { rest: t.array(t.string()) } }),
        ],
        { path: wildcard },
      );
      await app.http.get('/a/b%20c').expect(204);
      expect(app.dto().params).toEqual({ rest: ['a', 'b c'] });
    });

    test('broken percent-encoding is a 400', async () => {
      const app = serve([validate({ params: { id: t.string() } })], {
        path: '/:id',
        handlesProblems: true,
      });
      expect((await app.http.get('/Zo%EB').expect(400)).body.detail).toMatch(/path.*UTF-8/);
    });
  });

  describe('headers', () => {
    const Headers = Struct(
      {
        key: t.string().alias('X-Key'),
        ifNoneMatch: t.array(t.string()).optional(),
        authorization: t.string().optional(),
      },
      { rename: 'kebab' },
    );
    const send = (app, ...lines) => sendRaw(app.listener, ['GET / HTTP/1.1', ...lines]);

    test('lists are split at commas outside quotes, over repeated lines', async () => {
      const app = serve([validate({ headers: Headers })]);
      await send(app, 'x-KEY: a, b', 'If-None-Match: "a,b",, W/"c"', 'If-None-Match: d');
      expect({ ...app.dto().headers }).toEqual({
        key: 'a, b',
        ifNoneMatch: ['"a,b"', 'W/"c"', 'd'],
      });
    });

    test.each([
      [['key: a'], 'is required'],
      [['X-KEY: a', 'X-Key: b'], '"field":"X-KEY"'],
      [['X-Key: a', 'Authorization: a', 'Authorization: b'], 'once'],
    ])('%j is refused', async (lines, cause) => {
      expect(await send(serve([validate({ headers: Headers })]), ...lines)).toMatchObject({
        status: 422,
        text: expect.stringContaining(cause),
      });
    });

    test('what middleware has set is what is read', async () => {
      const app = serve([
        step((req) => (req.headers['x-key'] = 'trusted')),
        validate({ headers: Headers }),
      ]);
      await send(app, 'X-Key: a', 'X-Key: b');
      expect(app.dto().headers.key).toBe('trusted');
    });
  });

  test('cookies are decoded, and the first of a name counts', async () => {
    const app = serve([
      validate({
        cookies: { n: t.int(), name: t.string(), odd: t.string(), none: t.int().optional() },
      }),
    ]);
    await app.http
      .get('/')
      .set('Cookie', 'n=1; name="Zo%C3%AB"; odd=100%; n=2; none=; __proto__=x')
      .expect(204);
    expect(app.dto().cookies).toEqual({ n: 1, name: 'Zoë', odd: '100%' });
  });
});

describe.each(frameworks)('$name', ({ validate, serve }) => {
  test('of two names that start a key, the longer one is meant', async () => {
    const inner = t.object({ c: t.int() }).optional();
    const query = { 'a[b]': inner, 'a[b][c]': t.int(), 'x.y': inner, 'x.y.z': inner };
    const [plain, dotted] = [false, true].map((dottedKeys) =>
      serve([validate({ query }, { dottedKeys })]),
    );
    for (const { http } of [plain, dotted]) await http.get('/?a[b][c]=1&x.y.z.c=2').expect(204);
    expect(plain.dto().query).toEqual({ 'a[b][c]': 1 });
    expect(dotted.dto().query).toEqual({ 'a[b][c]': 1, 'x.y.z': { c: 2 } });
  });
});
