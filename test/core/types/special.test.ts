import { Struct, t } from 'structgate';
import { issuesOf, messagesOf, TEXT } from '../../support/issues';

describe('json', () => {
  const Search = Struct({ filter: t.json(t.object({ ids: t.array(t.int()) })) });

  test('reads and writes a string', () => {
    const search = Search.parse({ filter: '{"ids":[1]}' });
    expect(search.filter).toEqual({ ids: [1] });
    expect(search.toJSON()).toEqual({ filter: '{"ids":[1]}' });
    expect(search.with({ filter: { ids: [2] } }).filter).toEqual({ ids: [2] });
  });

  test.each([
    ['{', 'filter format'],
    ['{"ids":["1"]}', 'filter.ids.0 type'],
    [{ ids: [] }, 'filter type'],
  ])('refuses %j, and converts nothing inside', (filter, issue) => {
    expect(issuesOf(Search, { filter }, TEXT)).toEqual([issue]);
  });
});

describe('unknown', () => {
  test('takes null, and still needs its key', () => {
    expect(issuesOf(t.object({ a: t.unknown(), b: t.unknown() }), { a: null })).toEqual([
      'b required',
    ]);
  });

  test('gives a frozen copy', () => {
    const input = { a: [{}] };
    const value = t.unknown().parse(input);
    expect(value).toEqual(input);
    expect([value.a[0], input.a[0]].map(Object.isFrozen)).toEqual([true, false]);
  });

  test('refuses __proto__ at any depth', () => {
    expect(issuesOf(t.unknown(), JSON.parse('[{"__proto__":{}}]'))).toEqual([
      '0.__proto__ unknown_key',
    ]);
  });
});

describe('custom', () => {
  const link = t.custom({ parse: (input) => new URL(String(input)), serialize: (url) => url.host });

  test('parses and serializes', () => {
    expect(Struct({ link }).parse({ link: 'https://a.de/b' }).toJSON()).toEqual({ link: 'a.de' });
  });

  test('refuses when parse throws or gives nothing, and quotes no input', () => {
    expect(messagesOf(link, 'hunter2')).toEqual(['is not valid']);
    expect(issuesOf(t.custom({ parse: () => undefined }), 1)).toEqual(['custom']);
  });

  test('passes on the issues of the types that it uses', () => {
    const sum = t.custom({ parse: (input) => t.array(t.int()).parse(input).length });
    expect(issuesOf(t.object({ sum }), { sum: [1, 'x'] })).toEqual(['sum.1 type']);
  });
});

test('instanceOf passes an instance through, untouched', () => {
  const bytes = new Uint8Array(1);
  expect(t.object({ bytes: t.instanceOf(Uint8Array) }).parse({ bytes }).bytes).toBe(bytes);
  expect(messagesOf(t.instanceOf(Uint8Array), [0])).toEqual(['must be of type Uint8Array']);
});

describe('file', () => {
  const png = { name: 'a.png', type: 'Image/PNG; x=1', buffer: Buffer.from('abc') };

  test('can be made from bytes in code, and hides them in toJSON', () => {
    const upload = Struct({ file: t.file().mime(['image/*']).maxSize(3) }).parse({ file: png });
    expect(upload.toJSON()).toEqual({ file: { name: 'a.png', type: png.type, size: 3 } });
  });

  test('checks size and type', () => {
    expect(issuesOf(t.file().maxSize(2), png)).toEqual(['too_big']);
    expect(issuesOf(t.file().mime(['image/jpeg', 'text/*']), png)).toEqual(['format']);
  });

  test('cannot be spelled in JSON', () => {
    expect(issuesOf(t.file(), JSON.parse(JSON.stringify({ ...png, size: 3, path: '/a' })))).toEqual(
      ['type'],
    );
  });
});
