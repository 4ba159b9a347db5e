import { fail, Struct, t } from 'structgate';
import { de } from 'structgate/locales';
import { messagesOf, TEXT } from '../../support/issues';

describe('messages on a type', () => {
  const name = t
    .string()
    .min(2)
    .max(3, 'own')
    .pattern(/^a/)
    .messages({ required: 'gone', type: 'odd' })
    .messages({ too_small: 'below {min}', too_big: 'unused', pattern: () => undefined });

  test.each([
    [undefined, 'gone'],
    [1, 'odd'],
    ['a', 'below 2'],
    ['aaaa', 'own'],
    ['bb', 'route'],
  ])("for %j, come after a check's and before the route's", (value, message) => {
    const messages = { required: 'route', too_small: 'route', pattern: 'route' };
    expect(messagesOf(t.object({ name }), { name: value }, { messages })).toEqual([message]);
  });

  test('are not for the parts, but are for unknown keys and rules with a path', () => {
    const all = { type: 'own', required: 'own', unknown_key: 'own', custom: 'own' };
    const inner = t
      .object({ a: t.int(), list: t.array(t.int()).messages(all) }, { strict: true })
      .messages(all);
    const Holder = t.object({ inner: inner.check(() => fail({ path: ['a'] })) });
    expect(messagesOf(Holder, { inner: { list: ['x'], b: 1 } })).toEqual([
      'is required',
      'must be an integer',
      'own',
    ]);
    expect(messagesOf(Holder, { inner: { a: 1, list: [] } })).toEqual(['own']);
    expect(messagesOf(t.object({ inner }), { inner: 1 })).toEqual(['own']);
  });

  test('reach an async rule, blank text, two spellings, a PATCH and a tag', async () => {
    const late = t
      .int()
      .checkAsync(() => false)
      .messages({ custom: 'late' });
    expect((await late.safeParseAsync(1)).issues[0].message).toBe('late');
    const n = t.int().alias('m').messages({ required: 'gone', conflict: 'twice' });
    expect(messagesOf(t.object({ n }), { m: '' }, TEXT)).toEqual(['gone']);
    expect(messagesOf(t.object({ n }), { m: 1, n: 1 })).toEqual(['twice']);
    const Patch = Struct({ n, b: t.int() })
      .check(['n', 'b'], () => true)
      .partial();
    expect(messagesOf(Patch, { b: 1 })).toEqual(['gone']);
    const member = (tag) =>
      t.object({ kind: t.literal(tag).missingIf('').messages({ enum: 'pick', required: 'gone' }) });
    const union = t.union([member('a'), member('b')]);
    expect(['c', ''].flatMap((kind) => messagesOf(union, { kind }))).toEqual(['pick', 'gone']);
  });

  test.each(['text', { required: 1 }])('%j is a mistake', (given) => {
    expect(() => Struct({ a: t.int().messages(given) })).toThrow(/Struct.a needs .* in messages/);
  });
});

test.each([
  [{ code: 'required' }, 'is required', de.required({})],
  [{ code: 'too_small', params: { min: 3 } }, 'must be at least 3', de.too_small({ min: 3 })],
  [{ code: 'too_small' }, 'is not valid', de.custom({})],
  [{ code: 'required', message: 'own' }, 'own', 'own'],
])('a rule that fails with %j has the message of its code', (complaint, english, german) => {
  const type = t.int().check(() => fail(complaint));
  expect([messagesOf(type, 1), messagesOf(type, 1, { messages: de })]).toEqual([
    [english],
    [german],
  ]);
});
