import { decode, DefinitionError, encode, encodeRequest, Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('on t.object', () => {
  const fields = {
    email: t.string().optional(),
    phone: t.string().alias('tel').optional(),
    note: t.null().optional(),
  };
  const inputs = [{}, { email: 'a' }, { email: 'a', tel: 'b' }, { note: null }, { email: 1 }];

  describe.each(['atLeastOne', 'exactlyOne', 'atMostOne'])('%s', (method) => {
    test.each([[[]], [[['email', 'phone'], { at: 'phone', code: 'contact' }]]])(
      'counts as on a struct, with the arguments %j',
      (rest) => {
        const [object, struct] = [t.object(fields), Struct(fields)].map((shape) =>
          shape[method](...rest),
        );
        for (const input of inputs) {
          expect(object.safeParse(input).issues).toEqual(struct.safeParse(input).issues);
        }
        expect(object.toJSONSchema()).toEqual(struct.toJSONSchema());
      },
    );
  });

  test('keeps the flags and the rules before it, and leaves its parent alone', () => {
    const plain = t.object(fields).optional();
    const counted = plain.atLeastOne(['email', 'phone']).atMostOne(['email', 'note']);
    const sent = [undefined, {}, { email: 'a', note: null }, { tel: 'a', note: null }];
    expect(sent.map((input) => issuesOf(counted, input))).toEqual([
      [],
      ['required'],
      ['conflict'],
      [],
    ]);
    expect(issuesOf(plain, {})).toEqual([]);
  });

  test.each([
    () => t.string().atLeastOne(),
    () => t.struct(Struct(fields)).atLeastOne(),
    () => t.object(fields).exactlyOne(['fax']),
  ])('%s is a mistake', (declare) => {
    expect(declare).toThrow(DefinitionError);
  });
});

describe.each([
  ['a value', t.int().default(30)],
  ['a function', t.int().default(() => 30)],
  [
    'a value with a rule',
    t
      .int()
      .check((days) => days > 0)
      .default(30),
  ],
])('with a default that is %s', (_, days) => {
  const Open = Struct({ days, until: t.int().optional(), note: t.string().default('') });
  const Term = Open.exactlyOne(['days', 'until']);

  test.each([5, 30])('with() counts the %i that was sent', (sent) => {
    const term = Term.parse({ days: sent });
    expect(() => term.with({ until: 2 })).toThrow(/only one of/);
    expect(term.with({ days: undefined, until: 2 })).toEqual(Term.parse({ until: 2 }));
  });

  test('with() does not count one that was filled in', () => {
    const term = Term.parse({ until: 2 });
    expect(term.with({ until: 3 })).toEqual(Term.parse({ until: 3 }));
    expect(() => term.with({ days: 5 })).toThrow(/only one of/);
    expect(() => term.with({ until: undefined })).toThrow(/must have one of/);
  });

  test.each([
    ['exactlyOne', { until: 2 }],
    ['exactlyOne', { days: 5 }],
    ['exactlyOne', { days: 30 }],
    ['atMostOne', { until: 2 }],
    ['atMostOne', { days: 5 }],
    ['atMostOne', {}],
    ['atLeastOne', { days: 5, until: 2 }],
    ['atLeastOne', { days: 30 }],
  ])('under %s, encodeRequest writes %j so that it is read the same', (method, input) => {
    const Terms = t.array(Open[method](['days', 'until']));
    const terms = Terms.parse([input]);
    expect(Terms.parse(JSON.parse(encodeRequest(Terms, terms)))).toEqual(terms);
  });

  test('encodeRequest drops nothing that a row has besides the default', () => {
    expect(() => encodeRequest(Term, { days: 5, until: 2 })).toThrow(/only one of: days, until/);
  });

  test('a response has the default', () => {
    expect(encode(Term, Term.parse({ until: 2 }))).toBe('{"days":30,"until":2,"note":""}');
  });
});

describe.each([
  ['values', t.int().default(1), t.int().default(2)],
  ['functions', t.int().default(() => 1), t.int().default(() => 2)],
])('with two defaults that are %s', (_, width, height) => {
  const Size = Struct({ width, height }).atMostOne();

  test.each([{}, { height: 5 }, { height: 2 }])(
    'encodeRequest writes %j as it was sent',
    (input) => {
      const size = Size.parse(input);
      for (const same of [
        size,
        size.with({}),
        new Size(size),
        decode(Size, JSON.stringify(input)),
      ]) {
        expect(encodeRequest(Size, same)).toBe(JSON.stringify(input));
      }
    },
  );

  test('with() sets a first key, changes it, and rejects a second', () => {
    const size = Size.parse({}).with({ height: 2 }).with({ height: 3 });
    expect(size.toObject()).toEqual({ width: 1, height: 3 });
    expect(() => size.with({ width: 1 })).toThrow(/only one of/);
  });

  test('an object takes its own result back', () => {
    const Box = Struct({ size: t.object({ width, height }).exactlyOne() });
    const box = Box.parse({ size: { height: 5 } });
    expect(encodeRequest(Box, box.with({ size: box.size }))).toBe('{"size":{"height":5}}');
  });
});
