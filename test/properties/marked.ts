import fc from 'fast-check';
import { Struct, t, toObject } from 'structgate';
import { z } from 'zod';

// Generated types whose values have SECRET in each secret, and EXTRA under keys that are not declared.
// `value(next, isRow)` makes an input or a row. `next(n)` picks a number below n, and so spoils some values.
// A type `isOpen` if its user has chosen to send undeclared keys: by `rest`, a record or t.unknown().

const model = (label, type, value, parts = [], isOpen = false) => ({
  label,
  type,
  value,
  isOpen: isOpen || parts.some((part) => part.isOpen),
  [fc.toStringMethod]: () => label,
});

const has = (name, ...parts) => parts.some(({ label }) => label.includes(`${name}(`));

const oneOf = fc.constantFrom;
const spoiled = (value) => (next) => (next(9) > 0 ? value : [undefined, null, 'bad', 0.5][next(4)]);

const LEAVES = [
  model('int', t.int(), spoiled(1)),
  model('enum', t.enum(['a', 'b']), spoiled('a')),
  model('checked', t.string().max(2), spoiled('ok')),
  model('bigint', t.bigint(), spoiled(2)),
  model('default', t.int().default(3), spoiled(1)),
  model('from', t.from(z.object({ n: z.int() })), spoiled({ n: 1, hash: 'EXTRA' })),
  model('custom', t.custom({ parse: (input) => input }), spoiled('c')),
];

const SECRETS = [
  [t.string().secret(), 'SECRET'],
  [t.array(t.string().secret()), ['SECRET']],
  [t.object({ code: t.string() }).secret(), { code: 'SECRET' }],
  [t.string().transform(String).secret().optional(), 'SECRET'],
  [t.string().pipe(t.string().secret()), 'SECRET'],
  [t.string().secret().pipe(t.string()).fallback('SECRET'), 'SECRET'],
];

/** As an ORM's entity: its toJSON gives all of it. */
class Entity {
  constructor(data) {
    Object.assign(this, data);
  }
  toJSON() {
    return Object.fromEntries(Object.entries(this));
  }
}

const SHAPES = {
  object: (fields) => t.object(fields),
  struct: (fields) => Struct(fields, { rename: 'pascal' }),
  extended: ({ pin, ...fields }) => Struct(fields).extend({ pin }),
  partial: (fields) => Struct(fields).partial(),
  patch: (fields) => Struct(fields).partial({ deep: true }),
  derived: ({ pin, ...fields }) =>
    t
      .object({ ...fields, gone: t.int() })
      .omit('gone')
      .extend({ pin }),
  unfrozen: (fields) => t.object(fields, { freeze: false }),
  'own toJSON': (fields) =>
    class extends Struct(fields) {
      toJSON() {
        return { ...super.toJSON(), own: true };
      }
    },
};

const DRIVER_FORMS = new Map([
  [7, [7, '7', 7n]],
  [true, [true, 1, 1n]],
]);

function shape([chosen, [secretType, secret], a, b], tag?) {
  // A deep patch has other classes, which are not the parents of any row.
  const name = chosen === 'patch' && has('inherited', a, b) ? 'partial' : chosen;
  const fields = { ...(tag && { kind: t.literal(tag) }), a: a.type, b: b.type, pin: secretType };
  const value = (next, isRow) => {
    const data = {
      kind: isRow && DRIVER_FORMS.has(tag) ? DRIVER_FORMS.get(tag)[next(3)] : tag,
      a: a.value(next, isRow),
      b: b.value(next, isRow),
      pin: secret,
      hash: 'EXTRA',
    };
    return isRow && next(4) === 0 ? new Entity(data) : data;
  };
  return model(`${name}(${tag ?? ''} ${a.label}, ${b.label})`, SHAPES[name](fields), value, [a, b]);
}

/** The parent is declared, and the row is an instance of a subclass with more secrets. */
function inherited([inner, hasToJSON]) {
  const fields = { a: inner.type, mail: t.string(), home: t.object({ phone: t.string() }) };
  const Parent = SHAPES[hasToJSON ? 'own toJSON' : 'struct'](fields);
  const Child = Parent.extend(
    {
      pin: t.string().secret(),
      mail: t.string().secret(),
      home: Struct({ phone: t.string().secret() }),
    },
    { inherit: true },
  );
  const value = (next, isRow) => {
    const a = inner.value(next, false);
    const child = Child.safeParse({ a, pin: 'SECRET', mail: 'SECRET', home: { phone: 'SECRET' } });
    return isRow && child.ok
      ? child.value
      : { a: inner.value(next, isRow), mail: 'm', home: { phone: 'p' } };
  };
  return model(`inherited(${inner.label})`, Parent, value, [inner]);
}

const wrapping =
  (name, wrap, hold = (value) => value, isOpen = false) =>
  (inner) =>
    model(
      `${name}(${inner.label})`,
      wrap(t.struct(inner.type)),
      (next, isRow) => hold(inner.value(next, isRow), isRow),
      [inner],
      isOpen,
    );

const transforming = (name, map) =>
  wrapping(
    name,
    (type) => type.transform(map),
    (value, isRow) => (isRow ? map(value) : value),
  );

const WRAPPERS = [
  wrapping('optional', (type) => type.optional()),
  wrapping('lazy', (type) => t.lazy(() => type)),
  wrapping('array', t.array, (value) => [value]),
  wrapping('set', t.set, (value) => [value]),
  wrapping(
    'tuple',
    (type) => t.tuple([t.int(), type]),
    (value) => [1, value],
  ),
  wrapping(
    'record',
    (type) => t.record(t.string(), type),
    (value) => ({ key: value }),
  ),
  wrapping(
    'map',
    (type) => t.map(t.string(), type),
    (value) => new Map([['key', value]]),
  ),
  wrapping('json', t.json, (value, isRow) => (isRow ? value : JSON.stringify(value, withMaps))),
  wrapping(
    'secret rest',
    (type) => t.object({ a: type }, { rest: t.string().secret() }),
    (a) => ({ a, more: 'SECRET' }),
  ),
  wrapping('piped to', (type) => t.unknown().pipe(type)),
  wrapping('piped to, and kept', (type) =>
    t
      .unknown()
      .pipe(type)
      .transform((value) => value),
  ),
  wrapping(
    'copied and piped on',
    (type) => type.transform(toObject).pipe(t.unknown()),
    undefined,
    true,
  ),
  wrapping('lenient', (type) =>
    type.nullable().missingIf('').fallback(null).messages({ type: 'is odd' }),
  ),
  transforming('kept', (value) => value),
  transforming('copied', toObject),
  transforming('moved', (value) => ({ moved: [toObject(value)] })),
];

const withMaps = (_key, value) => (value instanceof Map ? Object.fromEntries(value) : value);

const CATCH_ALLS = {
  unknown: t.unknown(),
  record: t.record(t.string(), t.unknown()),
  list: t.array(t.unknown()),
  transform: t.unknown().transform((value) => value),
  rest: Struct({}, { rest: t.unknown() }),
};

const besideCatchAll = ([inner, name, isFirst]) =>
  wrapping(
    `${isFirst ? 'after' : 'before'} ${name}`,
    (type) => t.union(isFirst ? [CATCH_ALLS[name], type] : [type, CATCH_ALLS[name]]),
    // As input, the JSON in a string is only text to another member.
    (value, isRow) => (isRow || !has('json', inner) ? value : 1),
    name !== 'transform',
  )(inner);

const union = (members, options?) =>
  model(
    `union(${members.map(({ label }) => label).join(' | ')})`,
    t.union(
      members.map(({ type }) => type),
      options,
    ),
    (next, isRow) => members[next(members.length)].value(next, isRow),
    members,
  );

export const { any: markedModels } = fc.letrec((tie) => {
  const inner = tie('any');
  const shapesOf = (names) => fc.tuple(oneOf(...names), oneOf(...SECRETS), inner, inner);
  const shapes = shapesOf(Object.keys(SHAPES));
  const tagged = (tag) => shapesOf(['object', 'own toJSON']).map((each) => shape(each, tag));
  return {
    any: fc.oneof(
      { maxDepth: 4, depthSize: 'xlarge' },
      { weight: 2, arbitrary: oneOf(...LEAVES) },
      { weight: 4, arbitrary: shapes.map((each) => shape(each)) },
      {
        weight: 5,
        arbitrary: fc
          .tuple(oneOf(...WRAPPERS), inner)
          .map(([wrap, each]) => wrap(each))
          // A plain copy of a subclass's instance has nothing that tells its secrets.
          .filter(({ label }) => !/^(?:copied|moved).*inherited/.test(label)),
      },
      {
        weight: 2,
        arbitrary: fc
          .tuple(inner, oneOf(...Object.keys(CATCH_ALLS)), fc.boolean())
          .map(besideCatchAll),
      },
      fc.tuple(inner, fc.boolean()).map(inherited),
      fc.tuple(tagged('x'), tagged('y')).map((members) => union(members)),
      fc
        .tuple(shapes, shapes)
        .map((members) => members.map((each) => shape(each)))
        // Without a tag, a shape takes another's value, and sends what it declares itself.
        .filter((members) => !has('inherited', ...members))
        .map((members) => union(members)),
      fc.tuple(tagged(7), tagged(true)).map((members) => union(members)),
      oneOf('x', 7, true)
        .chain(tagged)
        .map((member) => union([member], { otherwise: t.unknown() })),
    ),
  };
});
