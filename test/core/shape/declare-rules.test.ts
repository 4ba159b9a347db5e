import Ajv2020 from 'ajv/dist/2020';
import { safeDecode, Struct, t } from 'structgate';
import { de } from 'structgate/locales';
import { issuesOf, listed, TEXT } from '../../support/issues';

const Lookup = Struct({
  id: t.int().nullable().optional(),
  slug: t.string().alias('s').default('home'),
  page: t.int().optional(),
});
const KEYS = ['id', 'slug'];

test.each([
  [{}, 'required', 'required', undefined],
  [{ page: 1, other: 1 }, 'required', 'required', undefined],
  [{ id: null }, undefined, undefined, undefined],
  [{ s: 'home' }, undefined, undefined, undefined],
  [{ id: 1, s: 'a' }, undefined, 'conflict', 'conflict'],
])(
  '%j: null counts as sent and a default does not, for the decoder and Ajv too',
  (input, ...codes) => {
    ['atLeastOne', 'exactlyOne', 'atMostOne'].forEach((method, index) => {
      const Ruled = Lookup[method](KEYS);
      const issues = codes[index] ? [codes[index]] : [];
      expect([issuesOf(Ruled, input), listed(safeDecode(Ruled, JSON.stringify(input)))]).toEqual([
        issues,
        issues,
      ]);
      expect(new Ajv2020({ strictTypes: false }).validate(Ruled.toJSONSchema(), input)).toBe(
        !codes[index],
      );
    });
  },
);

test('the issue has the wire names, in each language, or your own code and message', () => {
  const [issue] = Lookup.exactlyOne(KEYS).safeParse({ id: 1, slug: 'a' }).issues;
  expect(issue).toEqual({
    path: [],
    code: 'conflict',
    message: 'must have only one of: id, s',
    params: { keys: ['id', 's'] },
  });
  expect(Lookup.atLeastOne(KEYS).safeParse({}, { messages: de }).issues[0].message).toBe(
    'muss eines davon enthalten: id, s',
  );
  expect(
    Lookup.atLeastOne(undefined, { code: 'empty', message: 'says nothing', at: 'slug' }).safeParse(
      {},
    ).issues,
  ).toMatchObject([{ path: ['s'], code: 'empty', message: 'says nothing' }]);
});

test('a key with a wrong value was sent, and blank text that stands for nothing was not', () => {
  expect(issuesOf(Lookup.atLeastOne(), { page: 'x' })).toEqual(['page type']);
  expect(issuesOf(Lookup.atLeastOne(), { page: '' }, TEXT)).toEqual(['required']);
  expect(issuesOf(Lookup.atLeastOne(), { s: '' }, TEXT)).toEqual([]);
});

test('a rule on all keys follows a derived struct, and partial() makes no key required for it', () => {
  const Any = Struct({ a: t.int(), b: t.int() }).atLeastOne().partial();
  expect([{}, { b: 1 }].map((input) => issuesOf(Any, input))).toEqual([['required'], []]);
  expect([
    issuesOf(Any.omit('b'), { b: 1 }),
    issuesOf(Any.extend({ c: t.int().optional() }), { c: 1 }),
  ]).toEqual([['required'], []]);
});

test('with() holds it', () => {
  const byId = Lookup.exactlyOne(KEYS).parse({ id: 1 });
  expect(byId.with({ id: 2 }).id).toBe(2);
  expect(() => byId.with({ slug: 'a' })).toThrow('must have only one of');
  expect(() => byId.with({ id: undefined })).toThrow('must have one of');
});

test('always runs a rule also when its fields are absent', () => {
  const ruled = (options) =>
    Lookup.check(['id', 'page'], (values) => Object.keys(values).length > 0, options);
  expect([issuesOf(ruled({}), {}), issuesOf(ruled({ always: true }), {})]).toEqual([
    [],
    ['custom'],
  ]);
});
