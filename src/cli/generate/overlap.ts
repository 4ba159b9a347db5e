import { ts, type Node, type Type } from 'ts-morph';
import { dataMembers, indexTypeOf, isAbsent, isOpen, isShape, partsOf } from './shapes';

/** The worst that one type does to a value of another. Lost keys weigh more where they are sure to be there. */
const REJECTS = -1;
const KEEPS = 0;
const DROPS_OPTIONAL = 1;
const DROPS_REQUIRED = 1000;

interface Field {
  readonly type: Type;
  readonly isOptional: boolean;
}

const knownFields = new WeakMap<Type, ReadonlyMap<string, Field>>();
const knownHarm = new WeakMap<Type, Map<Type, number>>();

function fieldsOf(shape: Type, at: Node): ReadonlyMap<string, Field> {
  const fields =
    knownFields.get(shape) ??
    new Map(
      dataMembers(shape, at).map((member) => {
        const type = member.getTypeAtLocation(at);
        return [
          member.getName(),
          { type, isOptional: member.isOptional() || partsOf(type).some(isAbsent) },
        ];
      }),
    );
  knownFields.set(shape, fields);
  return fields;
}

function jsonTypeOf(type: Type): string {
  const has = (flags: ts.TypeFlags): boolean =>
    [type, ...type.getIntersectionTypes()].some((part) => part.getFlags() & flags);
  if (has(ts.TypeFlags.StringLike) || type.getSymbol()?.getName() === 'Date') return 'string';
  if (has(ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike)) return 'number';
  if (has(ts.TypeFlags.BooleanLike)) return 'boolean';
  if (type.isNull()) return 'null';
  return type.isTuple() || /^(?:Readonly)?Array$/.test(type.getSymbol()?.getName() ?? '')
    ? 'array'
    : 'object';
}

function harmOf(reader: Type, sent: Type, at: Node): number {
  if (reader === sent || isOpen(reader) || isOpen(sent)) return KEEPS;
  const known = knownHarm.get(reader) ?? new Map<Type, number>();
  knownHarm.set(reader, known);
  let harm = known.get(sent);
  if (harm === undefined) {
    // A recursive type meets this entry on its way down.
    known.set(sent, KEEPS);
    harm =
      reader.isUnion() || sent.isUnion()
        ? amongParts(reader, sent, at)
        : betweenValues(reader, sent, at);
    known.set(sent, harm);
  }
  return harm;
}

function amongParts(reader: Type, sent: Type, at: Node): number {
  const present = (type: Type): Type[] => partsOf(type).filter((part) => !isAbsent(part));
  const harms = present(sent).map((value) => {
    const takers = present(reader)
      .map((part) => harmOf(part, value, at))
      .filter((harm) => harm !== REJECTS);
    // That union is in order itself, so its best member reads the value.
    return takers.length > 0 ? Math.min(...takers) : REJECTS;
  });
  return Math.max(REJECTS, ...harms);
}

function betweenValues(reader: Type, sent: Type, at: Node): number {
  const jsonType = jsonTypeOf(reader);
  if (jsonType !== jsonTypeOf(sent)) return REJECTS;
  if (jsonType === 'object') return betweenObjects(reader, sent, at);
  if (jsonType === 'array') {
    const [items, sentItems] = [reader.getNumberIndexType(), sent.getNumberIndexType()];
    return items && sentItems ? Math.max(KEEPS, harmOf(items, sentItems, at)) : KEEPS;
  }
  const valueOf = (type: Type): unknown => type.getLiteralValue() ?? type.getText();
  return reader.isLiteral() && sent.isLiteral() && valueOf(reader) !== valueOf(sent)
    ? REJECTS
    : KEEPS;
}

function betweenObjects(reader: Type, sent: Type, at: Node): number {
  const [wanted, given] = [reader, sent].map((type) =>
    isShape(type) ? fieldsOf(type, at) : new Map<string, Field>(),
  ) as [Map<string, Field>, Map<string, Field>];
  const [rest, sentRest] = [indexTypeOf(reader), indexTypeOf(sent)];
  if (!isShape(reader) && !rest) return KEEPS;
  if (!sentRest && [...wanted].some(([name, { isOptional }]) => !isOptional && !given.has(name))) {
    return REJECTS;
  }

  let worst = sentRest && !rest && !isAbsent(sentRest) ? DROPS_OPTIONAL : KEEPS;
  for (const [name, { type, isOptional }] of given) {
    const field = wanted.get(name);
    const fieldType = field?.type ?? rest;
    const harm = fieldType ? harmOf(fieldType, type, at) : DROPS_REQUIRED;
    if (harm === REJECTS && !(isOptional && field?.isOptional !== false)) return REJECTS;
    worst = Math.max(worst, isOptional ? Math.min(harm, DROPS_OPTIONAL) : harm);
  }
  return worst;
}

export interface Ordering<Member> {
  readonly members: Member[];
  /** The pairs in which an earlier member still takes values of a later one, and drops keys. */
  readonly clashes: [earlier: Member, later: Member][];
}

/** The first member that fits wins. So each goes after those that it would hide, and otherwise stays in place. */
export function inSafeOrder<Member extends { readonly type: Type }>(
  all: readonly Member[],
  at: Node,
): Ordering<Member> {
  const harm = (reader: Member, sent: Member): number =>
    Math.max(
      KEEPS,
      ...partsOf(reader.type)
        .filter((part) => !isAbsent(part))
        .map((part) =>
          // A type that both have is read by the earlier one, as itself.
          Math.max(
            KEEPS,
            ...partsOf(sent.type)
              .filter((value) => !partsOf(reader.type).includes(value))
              .map((value) => harmOf(part, value, at)),
          ),
        ),
    );
  const left = all.map((member) => ({
    member,
    hides: new Map(
      all.filter((other) => other !== member).map((other) => [other, harm(member, other)]),
    ),
  }));
  const ordering: Ordering<Member> = { members: [], clashes: [] };
  while (left.length > 0) {
    const totals = left.map(({ hides }) =>
      [...hides.values()].reduce((sum, each) => sum + each, 0),
    );
    for (const { member, hides } of left.splice(totals.indexOf(Math.min(...totals)), 1)) {
      ordering.members.push(member);
      for (const [later, weight] of hides) {
        if (weight > KEEPS) ordering.clashes.push([member, later]);
      }
      for (const other of left) other.hides.delete(member);
    }
  }
  return ordering;
}
