import { t } from 'structgate';
import { errorsOf, FORM, frameworks, post } from '../../../support/frameworks';

const optional = t.string().optional();
const Order = t.object({
  owner: optional,
  admin: t.boolean().optional(),
  user: t.object({ id: optional, role: optional }).optional(),
  qty: t.record(t.int(), t.int()).optional(),
  'a.b': optional,
});
const takingForms = { accepts: ['form'] };

describe.each(frameworks)('$name', ({ validate, serve, step, parsers, isKoa }) => {
  describe.each([
    ['a parser', parsers.usual],
    ['a guard', [validate(t.object({}), takingForms)]],
  ])('what middleware does to a form behind %s holds', (_, before) => {
    test.each([
      ['owner=forged', (body) => (body.owner = 'login'), { owner: 'login' }],
      ['other=1', (body) => (body.owner = 'login'), { owner: 'login' }],
      ['[owner]=login', (body) => (body.owner = 'login'), { owner: 'login' }],
      ['admin=on&owner=a', (body) => delete body.admin, { owner: 'a' }],
      [
        'user[id]=a&user[role]=b',
        (body) => (body.user = { id: 'b', role: 'a' }),
        { user: { id: 'b', role: 'a' } },
      ],
      ['user.id=7', (body) => (body.user = { id: '7' }), { user: { id: '7' } }],
      ['user[0][id]=7', (body) => (body.user = { id: '7' }), { user: { id: '7' } }],
    ])('%s', async (form, change, dto) => {
      const app = serve([
        before,
        step((_req, { body }) => change(body)),
        validate(Order, takingForms),
      ]);
      await post(app, FORM, form).expect(204);
      expect(app.dto().body).toEqual(dto);
    });
  });

  if (isKoa) {
    const setOwner = step((_req, { body }) => (body.owner = 'login'));

    test('the fields that middleware left alone are read from the text', async () => {
      const Note = t.object({
        owner: optional,
        note: optional,
        'a.b': optional,
        qty: t.record(t.int(), t.int()),
        constructor: optional,
      });
      const app = serve([parsers.usual, setOwner, validate(Note)]);
      await post(
        app,
        `${FORM}; charset=windows-1252`,
        'note=Zo%EB&qty[5]=1&qty[9]=2&a.b=c&constructor=d',
      ).expect(204);
      expect(app.dto().body).toEqual({
        owner: 'login',
        note: 'Zoë',
        qty: { 5: 1, 9: 2 },
        'a.b': 'c',
        constructor: 'd',
      });
    });

    test('a field past the cut of the parser, which middleware never saw, is refused', async () => {
      const app = serve([parsers.usual, validate(Order, { maxParameters: 2000 })]);
      await post(app, FORM, `${'x=1&'.repeat(1000)}admin=on`).expect(413);
    });
  }

  describe.each([
    ['query', (app, text) => app.http.get(`/?${text}`)],
    ['body', (app, text) => post(app, FORM, text)],
  ])('in the %s', (source, send) => {
    const read = async (fields, text, options = {}) => {
      const app = serve([validate({ [source]: fields }, { ...takingForms, ...options })]);
      return errorsOf(await send(app, text)) ?? app.dto()[source];
    };
    const csv = t.array(t.string()).csv();

    test.each([
      ['a=Oslo,Paris%2C%20TX', ['Oslo', 'Paris, TX']],
      ['a=Oslo%2CParis', ['Oslo', 'Paris']],
      ['a=x%2cy,z&a=1%2C2', ['x,y', 'z', '1', '2']],
    ])('csv() reads %s', async (text, a) => {
      expect(await read({ a: csv }, text)).toEqual({ a });
      expect(await read({ a: t.union([t.int(), csv]) }, text)).toEqual({ a });
    });

    test('to every other type, a value with both kinds of comma is its text', async () => {
      const roots = [];
      const fields = {
        csv: csv.check((_, { root, parent }) => parent === root && roots.push(root.csv) > 0),
        text: t.string(),
        list: t.array(t.string()),
        any: t.unknown(),
        either: t.union([t.int(), t.string()]),
        json: t.json(t.array(t.int())),
      };
      const text = `${['csv', 'text', 'list', 'any', 'either'].map((key) => `${key}=a,b%2Cc`).join('&')}&json=[1,2%2C3]`;
      expect([await read(fields, text), roots]).toEqual([
        {
          csv: ['a', 'b,c'],
          text: 'a,b,c',
          list: ['a,b,c'],
          any: 'a,b,c',
          either: 'a,b,c',
          json: [1, 2, 3],
        },
        ['a,b,c'],
      ]);
      expect(await read({ csv, shape: t.object({}) }, 'csv=a&shape=a,b%2Cc')).toEqual([
        `${source} shape type`,
      ]);
    });

    const dotted = {
      filter: t
        .object({ state: optional, version: t.int().alias('api.version').optional() })
        .optional(),
      rows: t.array(t.object({ n: t.int() })).optional(),
      mode: optional.alias('filter.mode'),
      byHost: t.record(t.string(), t.int()).optional(),
    };

    test.each([
      ['filter.state=open', { filter: { state: 'open' } }],
      ['rows[0].n=1&rows.1.n=2&rows[2][n]=3', { rows: [{ n: 1 }, { n: 2 }, { n: 3 }] }],
      ['filter.mode=a&filter.api.version=2', { mode: 'a', filter: { version: 2 } }],
      ['byHost[a.example]=1', { byHost: { 'a.example': 1 } }],
      ['filter=1&filter.state=a', [`${source} filter conflict`]],
      [
        'filter..state=a&.a=1&a.=1',
        ['filter..state', '.a', 'a.'].map((key) => `${source} ${key} unknown_key`),
      ],
    ])('dottedKeys reads %s', async (text, result) => {
      expect(await read(dotted, text, { dottedKeys: true, strict: true })).toEqual(result);
    });

    test('dots nest no deeper than maxDepth, and not at all unasked', async () => {
      expect(
        await read(t.unknown(), `${'a.'.repeat(3000)}a=1`, { dottedKeys: true, maxDepth: 2 }),
      ).toEqual([`${source} a.a too_deep`]);
      expect(await read(dotted, 'filter.state=open')).toEqual({});
    });
  });
});
