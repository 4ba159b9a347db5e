import { DefinitionError, encode, encodeRequest, Struct, t } from 'structgate';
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
    expect(encodeRequest(Term, { days: 5, until: 2 })).toBe('{"days":5,"until":2}');
  });

  test('a response has the default', () => {
    expect(encode(Term, Term.parse({ until: 2 }))).toBe('{"days":30,"until":2,"note":""}');
  });
});

test('of two defaults, the one that differs was sent', () => {
  const Size = Struct({ width: t.int().default(1), height: t.int().default(2) }).exactlyOne();
  expect(encodeRequest(Size, Size.parse({ height: 5 }))).toBe('{"height":5}');
  expect(encodeRequest(Size, Size.parse({ height: 2 }))).toBe('{"width":1}');
});
