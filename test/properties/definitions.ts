import fc from 'fast-check';
import { z } from 'zod';

/**
 * A generated type: how to build it with a copy of the library, and input that is near to fitting it.
 * The input is canonical: wire names, wire forms, and nothing that a step would clean up.
 */
const model = (label, build, input) => ({ build, input, [fc.toStringMethod]: () => label, label });

const oneOf = fc.constantFrom;
const small = fc.integer({ min: -3, max: 12 });
const word = fc.string({ unit: oneOf('a', 'b', '🙂'), maxLength: 5 });
const stray = oneOf(null, true, 7, 0.5, '?', [], {});
const mostly = (input) =>
  fc.oneof({ weight: 14, arbitrary: input }, { weight: 1, arbitrary: stray });
const moment = fc
  .date({ min: new Date('1900'), max: new Date('2200'), noInvalidDate: true })
  .map((date) => date.toISOString());

const LEAVES = [
  model('string', ({ t }) => t.string(), word),
  model('string 1..3', ({ t }) => t.string().min(1).max(3), word),
  model('pattern', ({ t }) => t.string().trim().pattern(/^a/), word),
  model('email', ({ t }) => t.string().lowercase().email(), oneOf('a@b.de', 'x.y@z.org', 'a@')),
  model(
    'unicode email',
    ({ t }) => t.string().nfc().email({ unicode: true }),
    oneOf('jörg@bäcker.example', 'a@'),
  ),
  model('local time', ({ t }) => t.string().localTime(), oneOf('09:30', '23:59:59.5', '24:00')),
  model('lines', ({ t }) => t.string().normalizeNewlines().max(3), oneOf('a\nb', 'a\nbc')),
  model(
    'all errors',
    ({ t }) => t.string().min(2, { code: 'short' }).pattern(/a/).allErrors(),
    word,
  ),
  model('uuid', ({ t }) => t.string().uuid(), fc.uuid()),
  model('ip', ({ t }) => t.string().ip(), fc.oneof(fc.ipV4(), oneOf('::1', '1.2.3'))),
  model('base64', ({ t }) => t.string().base64(), fc.base64String()),
  model('int', ({ t }) => t.int().min(-2).lt(12), small),
  model('even', ({ t }) => t.int().multipleOf(2).bits(8, { unsigned: true }), small),
  model(
    'number',
    ({ t }) => t.number().gt(-0.5),
    small.map((n) => n / 4),
  ),
  model('boolean', ({ t }) => t.boolean(), fc.boolean()),
  model('literal', ({ t }) => t.literal('a'), oneOf('a', 'a', 'b')),
  model('null', ({ t }) => t.literal(null), oneOf(null)),
  model('enum', ({ t }) => t.enum(['a', 2, true]), oneOf('a', 2, true, '2')),
  model('byName', ({ t }) => t.enum({ Low: 100, High: 101 }).byName(), oneOf('Low', 'High', 100)),
  model('bigint', ({ t }) => t.bigint(), fc.bigInt().map(String)),
  // A schema cannot limit the digits of a number, so every number here must fit this decimal.
  model('decimal', ({ t }) => t.decimal(5, 2), oneOf('1.5', '-999.00', '007', '1000', '1.255')),
  model('datetime', ({ t }) => t.datetime(), moment),
  model(
    'date',
    ({ t }) => t.date(),
    fc.oneof(
      moment.map((text) => text.slice(0, 10)),
      oneOf('2025-02-30'),
    ),
  ),
  model('unknown', ({ t }) => t.unknown(), stray),
  model('default', ({ t }) => t.int().default(3), small),
  model('printable', ({ t }) => t.string().printable(), oneOf('a\tb', '🙂', 'a\0')),
  model('branded', ({ t }) => t.int().optional().required().brand(), small),
  model(
    'narrowed text',
    ({ t }) => t.string().trim().pipe(t.int().coerce().min(0)).pipe(t.bigint()),
    oneOf('1', '-1', 'a', ''),
  ),
  model('from', ({ t }) => t.from(z.int().min(0)), small),
  // What is `lenient` or `narrowed` has an input schema that does not say all.
  model(
    'narrowed by a transform',
    ({ t, fail }) =>
      t
        .int()
        .transform((n) => (n > 9 ? fail() : n))
        .pipe(t.int().min(0)),
    small,
  ),
];

const list = (input) => fc.array(input, { maxLength: 3 });
const entries = (input) =>
  fc.dictionary(oneOf('a', 'b', 'constructor', '10'), input, { maxKeys: 3, noNullPrototype: true });

const WRAPPERS = [
  (m) => model(`narrowed(${m.label})`, (lib) => lib.t.unknown().pipe(m.build(lib)), m.input),
  (m) =>
    model(
      `worded(${m.label})`,
      (lib) =>
        lib.t
          .struct(m.build(lib))
          .messages({ type: 'is odd', required: 'is gone', union: 'is none' }),
      m.input,
    ),
  (m) =>
    model(
      `lenient fallback(${m.label})`,
      (lib) => lib.t.struct(m.build(lib)).nullable().fallback(null),
      mostly(m.input),
    ),
  (m) =>
    model(
      `lenient missingIf(${m.label})`,
      (lib) => lib.t.object({ a: lib.t.struct(m.build(lib)).optional().missingIf('?', 7, null) }),
      fc.record({ a: fc.oneof(m.input, stray) }, { noNullPrototype: true }),
    ),
  (m) =>
    model(
      `nullable(${m.label})`,
      (lib) => lib.t.struct(m.build(lib)).nullable(),
      fc.option(m.input),
    ),
  (m) =>
    model(`array(${m.label})`, (lib) => lib.t.array(m.build(lib)).max(2), list(mostly(m.input))),
  (m) =>
    model(
      `lazy(${m.label})`,
      (lib) => {
        const target = m.build(lib);
        return lib.t.lazy(() => target);
      },
      m.input,
    ),
  (m) =>
    model(`checked(${m.label})`, (lib) => lib.t.struct(m.build(lib)).check(() => true), m.input),
  (m) =>
    model(
      `record(${m.label})`,
      (lib) => lib.t.record(lib.t.string().max(2), m.build(lib)),
      entries(mostly(m.input)),
    ),
  (m) =>
    model(
      `map(${m.label})`,
      (lib) => lib.t.map(lib.t.string(), m.build(lib)).min(1),
      entries(m.input),
    ),
];

const some = (keys) =>
  fc.record(Object.fromEntries(keys.map((key) => [key, mostly(small)])), {
    requiredKeys: [],
    noNullPrototype: true,
  });

const pair = (lib, options?) =>
  lib.Struct(
    { a: lib.t.int().optional(), b: lib.t.int().nullable().optional(), ...lib.moreFields?.() },
    options,
  );

const COMPOSITES = [
  ...['atLeastOne', 'exactlyOne', 'atMostOne'].map((rule) =>
    model(rule, (lib) => pair(lib)[rule](['a', 'b']), some(['a', 'b', 'c'])),
  ),
  model('ignoring', (lib) => pair(lib, { strict: true, ignore: ['c'] }), some(['a', 'c', 'd'])),
  model('always', (lib) => pair(lib).check(['a'], () => true, { always: true }), some(['a', 'b'])),
  model(
    'inheriting',
    (lib) => pair(lib).extend({ c: lib.t.int() }, { inherit: true }),
    some(['a', 'c']),
  ),
  model(
    'deep patch',
    ({ Struct, t }) =>
      Struct({ inner: Struct({ a: t.int(), b: t.int().default(1) }) }).partial({ deep: true }),
    fc.record({ inner: some(['a', 'b']) }, { requiredKeys: [], noNullPrototype: true }),
  ),
  model(
    'placed rule',
    ({ t, fail }) =>
      t.array(
        t
          .int()
          .check((n, { parent, key }) => Number(parent[key]) === n || fail({ code: 'misplaced' })),
      ),
    list(small),
  ),
  model(
    'otherwise',
    ({ t }) =>
      t.union([t.object({ kind: t.literal('a'), n: t.int() })], {
        otherwise: t.object({ kind: t.string() }),
      }),
    fc.record({ kind: oneOf('a', 'b'), n: mostly(small) }, { noNullPrototype: true }),
  ),
  model(
    'disjoint union',
    ({ t }) =>
      t.union([t.int(), t.date(), t.datetime(), t.array(t.bigint()), t.object({ at: t.date() })]),
    fc.oneof(small, moment, oneOf('2025-01-01', ['1'], { at: '2025-01-01' })),
  ),
  model('set', ({ t }) => t.set(t.int()).max(2), fc.uniqueArray(small, { maxLength: 3 })),
  model(
    'derived object',
    ({ t }) =>
      t.object({ a: t.int(), b: t.int(), d: t.int() }).omit('d').partial().extend({ c: t.int() }),
    some(['a', 'b', 'c', 'd']),
  ),
  model(
    'lenient defaults',
    ({ t }) =>
      t.object({
        a: t.int().default(1).missingIf(0, null),
        b: t.int().min(3).fallback(3).missingIf(1).alias('c'),
        d: t.array(t.int()).default([]).missingIf(null, 2).fallback([]),
      }),
    some(['a', 'b', 'c', 'd']),
  ),
  model(
    'from with a default',
    ({ t }) => t.object({ a: t.from(z.int().default(1)), b: t.from(z.int().optional()) }),
    some(['a', 'b']),
  ),
  model('unique', ({ t }) => t.array(t.string()).unique(), list(oneOf('a', 'b', 'c'))),
];

function shape(members, { isClass, strict, isAliased, isOptional, tag }) {
  const keys = members.map((_, index) => `${isAliased ? 'own' : 'key'}${index}`);
  const wire = keys.map((key) => (isAliased ? `${key}_alias` : key));
  const build = (lib) => {
    const fields = members.map((member, index) => {
      const type = lib.t.struct(member.build(lib));
      const named = isAliased ? type.alias(wire[index]) : type;
      return [keys[index], isOptional && index > 0 ? named.optional() : named];
    });
    const all = {
      ...(tag && { kind: lib.t.literal(tag) }),
      ...Object.fromEntries(fields),
      ...lib.moreFields?.(),
    };
    return isClass
      ? class Named extends lib.Struct(all, { strict }) {}
      : lib.t.object(all, { strict });
  };
  const given = {
    ...(tag && { kind: oneOf(tag) }),
    ...Object.fromEntries(members.map((member, index) => [wire[index], mostly(member.input)])),
  };
  const input = fc.oneof(
    { weight: 5, arbitrary: fc.record(given, { noNullPrototype: true }) },
    fc.record({ ...given, extra: small }, { requiredKeys: [] }),
  );
  const options = JSON.stringify({ isClass, strict, isAliased, isOptional, tag });
  return model(
    `shape(${members.map((member) => member.label).join(', ')}, ${options})`,
    build,
    input,
  );
}

const union = (name) => (members) =>
  model(
    `${name}(${members.map((m) => m.label).join(' | ')})`,
    (lib) => lib.t.union(members.map((m) => m.build(lib))),
    fc.oneof(...members.map((m) => m.input)),
  );

const tuple = (members) =>
  model(
    `tuple(${members.map((m) => m.label).join(', ')})`,
    (lib) => lib.t.tuple(members.map((m) => lib.t.union([m.build(lib)]))),
    fc.tuple(...members.map((m) => mostly(m.input))),
  );

const { any: models } = fc.letrec((tie) => {
  const members = fc.array(tie('any'), { minLength: 1, maxLength: 3 });
  const options = fc.record({
    isClass: fc.boolean(),
    strict: oneOf(true, false, undefined),
    isAliased: fc.boolean(),
    isOptional: fc.boolean(),
  });
  const shapes = (tag?) =>
    fc.tuple(members, options).map(([fields, chosen]) => shape(fields, { ...chosen, tag }));
  return {
    any: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      { weight: 3, arbitrary: oneOf(...LEAVES, ...COMPOSITES) },
      {
        weight: 2,
        arbitrary: fc.tuple(oneOf(...WRAPPERS), tie('any')).map(([wrap, inner]) => wrap(inner)),
      },
      { weight: 2, arbitrary: shapes() },
      members.map(union('untagged')),
      members.map(tuple),
      fc.tuple(shapes('a'), shapes('b')).map(union('tagged')),
    ),
  };
});

/** A type with several inputs for it. */
export const cases = models.chain((each) =>
  fc.tuple(oneOf(each), fc.array(mostly(each.input), { minLength: 6, maxLength: 6 })),
);
