import { Struct, t } from 'structgate';
import { issuesOf, messagesOf } from '../../support/issues';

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

test('instanceOf and a custom type without a schema describe any value', () => {
  for (const type of [t.instanceOf(URL), t.custom({ parse: String })]) {
    expect(Object.keys(type.toJSONSchema())).toEqual(['$schema']);
  }
});
