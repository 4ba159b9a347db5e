import Ajv2020 from 'ajv/dist/2020';
import { encode, safeDecode, Struct, t } from 'structgate';
import { chainOf, issuesOf, listed, TEXT } from '../../support/issues';

class Card extends Struct({ kind: t.literal('card'), last4: t.string().length(4) }) {}
class Bank extends Struct({ type: t.enum(['sepa', 'ach']).alias('kind'), iban: t.string() }) {}
const payment = t.union([Card, Bank]);

describe('tagged', () => {
  test('gives an instance of the member', () => {
    expect(payment.parse({ kind: 'ach', iban: 'x' })).toBeInstanceOf(Bank);
  });

  test.each([
    [{ kind: 'card', last4: '1' }, ['last4 too_small']],
    [{ kind: 'cash' }, ['kind enum']],
    [{ iban: 'x' }, ['kind required']],
    ['card', ['type']],
  ])('reports %j as %j', (input, issues) => {
    expect(issuesOf(payment, input)).toEqual(issues);
  });

  test('reads a number tag from text, and through lazy members', () => {
    const type = t.union([
      t.object({ v: t.literal(1) }),
      t.lazy(() => t.object({ v: t.literal(2), n: t.int() })),
    ]);
    expect(issuesOf(type, { v: '2' }, TEXT)).toEqual(['n required']);
  });

  test('dispatches objects beside other members', () => {
    expect(issuesOf(t.union([t.string(), Card, Bank]), { kind: 'sepa' })).toEqual([
      'iban required',
    ]);
  });
});

describe('untagged', () => {
  const type = t.union([
    t.int().min(1),
    t.boolean(),
    t.object({ a: t.int() }),
    t.object({ b: t.int() }),
  ]);

  test.each([
    [0, ['too_small']],
    ['x', ['union']],
    [{ c: 1 }, ['union']],
    [{ b: 1 }, []],
  ])('reports %j as %j', (input, issues) => {
    expect(issuesOf(type, input)).toEqual(issues);
  });

  test('takes the first member that fits', () => {
    expect(t.array(type).parse(['1', 'on'], TEXT)).toEqual([1, true]);
  });

  test('a member that loses does not use up maxErrors', () => {
    const lists = t.union([t.array(t.int()), t.array(t.string())]);
    expect(lists.safeParse(['a', 'b'], { maxErrors: 1 })).toEqual({ ok: true, value: ['a', 'b'] });
  });

  test('a member that loses has no async rule run', async () => {
    const rule = jest.fn(() => false);
    const either = t.union([
      t.object({ a: t.int().checkAsync(rule), b: t.int() }),
      t.object({ a: t.int() }),
    ]);
    expect(await either.parseAsync({ a: 1 })).toEqual({ a: 1 });
    expect(rule).not.toHaveBeenCalled();
    expect(listed(await either.safeParseAsync({ a: 1, b: 1 }))).toEqual(['a custom']);
  });

  test('a value is written by the member that read it', () => {
    const open = t.object({ kind: t.string().max(1), token: t.string() });
    const Holder = Struct({
      held: t.union([open, t.object({ kind: t.string(), token: t.string().secret() })]),
    });
    expect(Holder.parse({ held: { kind: 'long', token: 'x' } }).toJSON()).toEqual({
      held: { kind: 'long' },
    });
    const When = Struct({ at: t.union([t.date(), t.datetime()]) });
    expect(When.parse({ at: '2025-01-01T00:00Z' }).toJSON()).toEqual({
      at: '2025-01-01T00:00:00.000Z',
    });
  });
});

test.each([
  [t.union([t.union([t.int().max(5)]), t.enum({ Low: 100 }).byName()]), 'Low'],
  [t.union([t.json(t.int().min(1)), t.string()]), 'text'],
])('a single value is not written by a member that would have refused it (%#)', (value, sent) => {
  expect(Struct({ value }).parse({ value: sent }).toJSON()).toEqual({ value: sent });
});

describe('recursive', () => {
  /** Both members read `next` before they find out whether they fit. */
  function ambiguous(wrap = (type) => type) {
    const visit = jest.fn(() => true);
    const next = () => wrap(t.lazy(() => node)).optional();
    const id = t.int().default(0).check(visit);
    const node = t.union([
      t.object({ id, next: next(), a: t.int() }),
      t.object({ id, next: next(), b: t.int().optional() }),
    ]);
    return { node, visit };
  }

  test.each([
    ['valid', {}],
    ['invalid', { b: 'x' }],
  ])('reads each level of %s input once for each member', (_, end) => {
    const { node, visit } = ambiguous();
    expect(node.safeParse(chainOf(16, end)).ok).toBe(!('b' in end));
    expect(visit).toHaveBeenCalledTimes(32);
  });

  test('does so through JSON in strings too', () => {
    const { node, visit } = ambiguous(t.json);
    let input = {};
    for (let level = 1; level < 12; level++) input = { next: JSON.stringify(input) };
    expect(node.safeParse(input).ok).toBe(true);
    expect(visit.mock.calls.length).toBeLessThanOrEqual(12 * 4);
  });

  test('says that input is too deep, and not that nothing fits', () => {
    expect(ambiguous().node.safeParse(chainOf(100)).issues).toMatchObject([{ code: 'too_deep' }]);
  });

  test('ends where text could be wrapped in lists for ever', () => {
    const type = t.union([t.int(), t.array(t.lazy(() => type)), t.set(t.lazy(() => type))]);
    expect(type.safeParse('x', TEXT).ok).toBe(false);
  });
});

describe('otherwise', () => {
  const Paid = Struct({ type: t.literal('paid'), cents: t.int() });
  const Other = t.object({ type: t.string() });

  describe.each([[[Paid]], [[Paid, Struct({ type: t.literal('void') })]], [[t.lazy(() => Paid)]]])(
    '(%#)',
    (members) => {
      const Event = t.union(members, { otherwise: Other });

      test.each([
        [{ type: 'paid', cents: 1 }, []],
        [{ type: 'new', cents: 'x' }, []],
        [{ type: 'paid', cents: 'x' }, ['cents type']],
        [{ type: 5 }, ['type type']],
        [{}, ['type required']],
        ['paid', ['type']],
      ])('gives %j the verdict of its tag, by every way in', (input, issues) => {
        expect(issuesOf(Event, input)).toEqual(issues);
        expect(safeDecode(Event, JSON.stringify(input))).toEqual(Event.safeParse(input));
        expect(new Ajv2020({ strictTypes: false }).validate(Event.toJSONSchema(), input)).toBe(
          issues.length === 0,
        );
      });

      test('and encode too', () => {
        expect(encode(Event, { type: 'new', more: 1 })).toBe('{"type":"new"}');
        expect(() => encode(Event, { type: 'paid' })).toThrow('cents is required');
      });
    },
  );

  test('needs members with a tag', () => {
    expect(() => Struct({ event: t.union([Paid, Other], { otherwise: Other }) })).toThrow(
      /Struct.event has otherwise/,
    );
    expect(() => t.union([t.lazy(() => Other)], { otherwise: Other }).parse({})).toThrow(
      /needs a tag/,
    );
  });
});

describe('without a common tag', () => {
  const mail = t.object({ via: t.literal('mail').default('mail'), to: t.string().email() });
  const sms = t.object({ via: t.literal('sms'), number: t.string() });

  test.each([
    [[mail, sms], { to: 'x' }, ['union', 'to format']],
    [[mail, sms], { via: 'sms' }, ['union', 'number required']],
    [[mail, sms], { via: 'fax' }, ['union']],
    [[mail, t.object({ id: t.int() })], { to: 'x' }, ['union']],
    [[mail, t.record(t.string(), t.int())], { via: 'fax' }, ['union', 'via type']],
    [[payment, sms], { kind: 'card' }, ['union', 'last4 required']],
    [[t.union([mail, sms]), Card], { via: 'sms' }, ['union', 'number required']],
  ])('the issues of the only member that is left follow (%#)', (members, input, issues) => {
    expect(issuesOf(t.union(members), input)).toEqual(issues);
  });

  test('no rule runs again to find that member', () => {
    const rule = jest.fn(() => true);
    const checked = t.object({ via: t.literal('mail').optional().check(rule), to: t.int() });
    expect(issuesOf(t.union([checked, sms]), { via: 'mail' })).toEqual(['union', 'to required']);
    expect(rule).toHaveBeenCalledTimes(1);
  });
});

test('with ignoreCase, the key of a tag may be in any case', () => {
  const member = (kind) => Struct({ kind: t.literal(kind), n: t.int() }, { ignoreCase: true });
  const either = t.union([member('a'), member('b')]);
  expect(either.parse({ KIND: 'b', n: 1 }).kind).toBe('b');
  expect(issuesOf(either, { KIND: 'b' })).toEqual(['n required']);
});
