/** The worst that one type does to a value of another. Lost keys weigh more where they are sure to be there. */
const REJECTS = -1;
const KEEPS = 0;
const DROPS_OPTIONAL = 1;
const DROPS_REQUIRED = 1000;

/** Below this many levels, two types count as alike. */
const MAX_DEPTH = 64;

export interface OutlineField<Type> {
  readonly type: Type;
  readonly isOptional: boolean;
}

/** What the order depends on, of a type that is no union. */
export type Outline<Type> =
  | { readonly is: 'anything' }
  | {
      readonly is: 'string' | 'number' | 'boolean' | 'null';
      readonly values?: ReadonlySet<unknown>;
    }
  | { readonly is: 'array'; readonly item: Type | undefined }
  | ObjectOutline<Type>;

export interface ObjectOutline<Type> {
  readonly is: 'object';
  /** Undefined for an object whose keys are not known, and which keeps them all. */
  readonly fields: ReadonlyMap<string, OutlineField<Type>> | undefined;
  readonly rest?: Type | undefined;
  readonly isStrict?: boolean;
}

/** How a front end looks into its types. Each function must give the same objects every time. */
export interface Outliner<Type> {
  /** The members of a union, or else the type itself. */
  partsOf(type: Type): readonly Type[];
  outlineOf(part: Type): Outline<Type>;
}

export interface Ordering<Member> {
  readonly members: Member[];
  /** The pairs in which an earlier member still takes values of a later one, and drops keys. */
  readonly clashes: [earlier: Member, later: Member][];
}

export const sharesValue = (one?: ReadonlySet<unknown>, other?: ReadonlySet<unknown>): boolean =>
  !one || !other || [...one].some((value) => other.has(value));

/** In a union, the first member that fits wins, and drops the keys that it does not know. */
export class UnionOrder<Type> {
  readonly #known = new Map<Type, Map<Type, number>>();

  constructor(private readonly types: Outliner<Type>) {}

  /** Each member goes after those that it would hide, and otherwise stays in place. */
  of<Member>(all: readonly Member[], typeOf: (member: Member) => Type): Ordering<Member> {
    const left = all.map((member) => ({ member, hides: new Map<Member, number>(), total: 0 }));
    // Only what holds keys can drop any.
    const holders = left.filter(({ member }) => this.#mayHoldKeys(typeOf(member)));
    for (const reader of holders) {
      for (const { member } of holders.filter((other) => other !== reader)) {
        const harm = this.#betweenMembers(typeOf(reader.member), typeOf(member));
        if (harm > KEEPS) reader.hides.set(member, harm);
        reader.total += harm;
      }
    }
    if (holders.every(({ total }) => total === KEEPS)) return { members: [...all], clashes: [] };

    const ordering: Ordering<Member> = { members: [], clashes: [] };
    while (left.length > 0) {
      const least = left.reduce((best, each) => (each.total < best.total ? each : best));
      left.splice(left.indexOf(least), 1);
      ordering.members.push(least.member);
      for (const later of least.hides.keys()) ordering.clashes.push([least.member, later]);
      for (const other of left) {
        other.total -= other.hides.get(least.member) ?? 0;
        other.hides.delete(least.member);
      }
    }
    return ordering;
  }

  #mayHoldKeys(type: Type): boolean {
    return this.types
      .partsOf(type)
      .some((part) => ['object', 'array'].includes(this.types.outlineOf(part).is));
  }

  #betweenMembers(reader: Type, sent: Type): number {
    const readers = this.types.partsOf(reader);
    // A type that both have is read by the earlier one, as itself.
    const values = this.types.partsOf(sent).filter((value) => !readers.includes(value));
    return readers
      .flatMap((part) => values.map((value) => this.#harm(part, value, 0)))
      .reduce((worst, harm) => Math.max(worst, harm), KEEPS);
  }

  #harm(reader: Type, sent: Type, depth: number): number {
    if (reader === sent || depth > MAX_DEPTH) return KEEPS;
    const known = this.#known.get(reader) ?? new Map<Type, number>();
    this.#known.set(reader, known);
    let worst = known.get(sent);
    if (worst !== undefined) return worst;

    // A recursive type meets this entry on its way down.
    known.set(sent, KEEPS);
    worst = REJECTS;
    for (const value of this.types.partsOf(sent)) {
      const takers = this.types
        .partsOf(reader)
        .map((part) =>
          part === reader && value === sent
            ? this.#betweenValues(part, value, depth + 1)
            : this.#harm(part, value, depth),
        )
        .filter((harm) => harm !== REJECTS);
      // That union is in order itself, so its best member reads the value.
      if (takers.length > 0) worst = Math.max(worst, Math.min(...takers));
    }
    known.set(sent, worst);
    return worst;
  }

  #betweenValues(one: Type, other: Type, depth: number): number {
    const [reader, sent] = [this.types.outlineOf(one), this.types.outlineOf(other)];
    if (reader.is === 'anything' || sent.is === 'anything') return KEEPS;
    if (reader.is === 'object' || sent.is === 'object') {
      return reader.is === 'object' && sent.is === 'object'
        ? this.#betweenObjects(reader, sent, depth)
        : REJECTS;
    }
    if (reader.is === 'array' || sent.is === 'array') {
      if (reader.is !== 'array' || sent.is !== 'array') return REJECTS;
      return reader.item && sent.item
        ? Math.max(KEEPS, this.#harm(reader.item, sent.item, depth))
        : KEEPS;
    }
    return reader.is === sent.is && sharesValue(reader.values, sent.values) ? KEEPS : REJECTS;
  }

  #betweenObjects(reader: ObjectOutline<Type>, sent: ObjectOutline<Type>, depth: number): number {
    const { fields: wanted, rest, isStrict } = reader;
    if (!wanted) return KEEPS;
    const lacks = ([name, { isOptional }]: [string, OutlineField<Type>]): boolean =>
      !isOptional && !sent.fields?.has(name);
    if (!sent.rest && [...wanted].some(lacks)) return REJECTS;

    let worst = sent.rest && !rest && !isStrict ? DROPS_OPTIONAL : KEEPS;
    for (const [name, { type, isOptional }] of sent.fields ?? []) {
      const field = wanted.get(name);
      const fieldType = field?.type ?? rest;
      const unknownKey = isStrict ? REJECTS : DROPS_REQUIRED;
      const harm = fieldType ? this.#harm(fieldType, type, depth) : unknownKey;
      if (harm === REJECTS && !(isOptional && field?.isOptional !== false)) return REJECTS;
      worst = Math.max(worst, isOptional ? Math.min(harm, DROPS_OPTIONAL) : harm);
    }
    return worst;
  }
}

/** The warning for a union that no order can save. */
export function clashWarning<Member>(
  { clashes }: Ordering<Member>,
  nameOf: (member: Member) => string | undefined,
): string | undefined {
  const [earlier, later] = (clashes[0] ?? []).map((member) => nameOf(member) || 'an object');
  if (earlier === undefined) return undefined;
  const others = clashes.length > 1 ? `, and so for ${clashes.length - 1} more pairs` : '';
  return `no order of this union keeps every key: ${String(later)} may be read as ${earlier}${others}`;
}
