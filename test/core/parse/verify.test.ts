import { DefinitionError, Struct, t } from 'structgate';

const mistake = (use) => {
  try {
    use();
  } catch (error) {
    return error instanceof DefinitionError ? error.message : error;
  }
  return undefined;
};

test.each([
  [() => t.int().min(5).max(1), /min above its max/],
  [() => t.number().gt(1).max(1), /min above its max/],
  [() => t.array(t.int()).min(2).max(1), /min above its max/],
  [() => t.array(t.string().min(2).max(1)), /\[\] has a min above/],
  [() => t.date().min('2025-02-01').max('2025-01-01'), /min above its max/],
  [() => t.date().min('yesterday'), /min that is not/],
  [() => t.decimal(4, 1).max('1.25'), /max that is not/],
  [() => t.int().min(NaN), /finite/],
  [() => t.string().max(-1), /whole number/],
  [() => t.number().multipleOf(0), /step/],
  [() => t.int().bits(12), /8, 16 or 32/],
  [() => t.bigint().bits(8), /64 or 128/],
  [() => t.decimal(2, 3), /scale/],
  [() => t.int().default('1'), /default.*integer/],
  [() => t.int().default(null), /default/],
  [() => t.int().default(0).min(1), /default.*at least 1/],
  [() => t.instanceOf(URL).default(new URL('a:b')), /share/],
  [() => t.enum([]), /no members/],
  [() => t.enum(['a', 'A']).ignoreCase(), /case/],
  [() => t.enum(['a']).byName(), /TypeScript enum/],
  [() => t.literal(undefined), /only strings/],
  [() => t.union([]), /no members/],
  [() => t.enum('ab'), /a list/],
  [() => t.union(t.int(), t.string()), /in a list/],
  [() => t.string().pattern('^a'), /RegExp/],
  [() => t.custom({}), /parse function/],
  [() => t.date().default(new Date(1)), /UTC midnight/],
  [() => t.date({ format: 'DD/MM/YYYY' }), /DD in its format/],
  [() => t.date({ format: 'MM/yyyy' }), /a day/],
  [() => t.datetime({ unix: 'hours' }), /seconds/],
  [() => t.datetime({ format: 'dd/MM/yyyy', requireOffset: true }), /XXX/],
  [() => t.record(t.object({}), t.int()), /key type/],
  [() => t.file().mime(['png']), /media types/],
  [() => t.string, /not a type/],
  [() => ({ nested: t.int() }), /t\.object/],
  [() => undefined, /t\.lazy/],
  [() => t.int().alias('__proto__'), /__proto__/],
])('names the field when it is defined (%#)', (make, reason) => {
  const message = mistake(() => Struct({ outer: t.object({ culprit: make() }) }));
  expect(message).toMatch(reason);
  expect(message).toContain('culprit');
});

test.each([
  [{ a: t.int().alias('b'), b: t.int() }, {}, /a and b, on the wire name b/],
  [{ aB: t.int(), a_b: t.int() }, { rename: 'snake' }, /aB and a_b/],
  [{ o: t.object({ ab: t.int(), AB: t.int() }) }, { ignoreCase: true }, /ab and AB/],
  [{ a: t.int().outputAs('b'), b: t.int() }, {}, /written as b/],
  [{ toJSON: t.int() }, {}, /toJSON, named like a method/],
  [{ constructor: t.int() }, {}, /constructor/],
  [{}, { strict: true, rest: t.int() }, /strict/],
  [{}, { strcit: true }, /strcit/],
  [{}, { rename: 'shout' }, /rename/],
  [undefined, {}, /plain object/],
])('refuses a wrong struct (%#)', (fields, options, reason) => {
  expect(mistake(() => Struct(fields, options))).toMatch(reason);
});

test.each([
  [() => Struct({ a: t.int() }).pick('b'), /names b/],
  [() => Struct({ a: t.int() }).check(['a'], () => true, { at: 'b' }), /names b/],
  [() => Struct({ a: t.int() }).check([], () => true), /at least one/],
])('refuses a wrong key (%#)', (use, reason) => {
  expect(mistake(use)).toMatch(reason);
});

describe('at first use', () => {
  const Base = Struct({ name: t.string() });
  const itself = t.union([t.int(), t.lazy(() => itself)]);
  const endless = () => t.array(t.lazy(() => endless()));

  test.each([
    [
      class extends Base {
        count = 0;
      },
      /count.*declare.*#private/,
    ],
    [
      class extends Base {
        name = '';
      },
      /public instance field, name/,
    ],
    [
      class extends Base {
        upper = this.name.toUpperCase();
      },
      /public instance field/,
    ],
    [
      class extends Base {
        #n = 1;
        upper = this.name.repeat(this.#n);
      },
      /public instance field, upper/,
    ],
    [
      class extends Base {
        get name() {
          return 'a'.repeat(2);
        }
      },
      /name, named like a method or getter/,
    ],
    [
      class extends Base {
        constructor() {
          super({ name: 'a' });
        }
      },
      /constructor/,
    ],
    [Struct({ list: t.array(t.int()).default(['x']) }), /list has a default/],
    [Struct({ later: t.lazy(() => 5) }), /later is not a type/],
    [Struct({ itself }), /itself refers to itself/],
    [Struct({ list: endless() }), /new type at every level/],
  ])('refuses a wrong class or lazy type (%#)', (Wrong, reason) => {
    expect(mistake(() => Wrong.safeParse({ name: 'a' }))).toMatch(reason);
  });
});
