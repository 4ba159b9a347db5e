import { cached } from '../../../core/values/cache';
import { mayBeMissing, type Description } from '../printer/description';
import { sharesValue, type Outline, type Outliner } from '../printer/union-order';
import { isUnknown } from './context';

const jsonTypeOf = (value: unknown): 'string' | 'number' | 'boolean' | 'null' =>
  value === null ? 'null' : (typeof value as 'string');

/** `typeOf` gives the type that a reference stands for. */
export function outlinerFor(typeOf: (name: string) => Description): Outliner<Description> {
  /** The literals of one JSON type count as one part, which keeps large enums quick. */
  const enums = new WeakMap<Description, Outline<Description>>();

  const partsOf: (type: Description) => readonly Description[] = cached((type: Description) => {
    if (type.form === 'reference') return partsOf(typeOf(type.name));
    if (type.form !== 'union') return [type];
    const values = type.parts.flatMap((part) => (part.form === 'literal' ? [part.value] : []));
    const grouped = Array.from(new Set(values.map(jsonTypeOf)), (is) => {
      const part: Description = { form: 'union', parts: [] };
      enums.set(part, { is, values: new Set(values.filter((value) => jsonTypeOf(value) === is)) });
      return part;
    });
    return [
      ...new Set([
        ...grouped,
        ...type.parts.filter(({ form }) => form !== 'literal').flatMap(partsOf),
      ]),
    ];
  });

  const outlineOf = cached((type: Description): Outline<Description> => {
    switch (type.form) {
      case 'leaf':
        if (type.name === 'unknown') return { is: 'anything' };
        // No text is a file, and no value at all fits the null that a schema of `false` becomes.
        if (type.name === 'file' || type.name === 'null') return { is: 'null', values: new Set() };
        return { is: type.name === 'int' ? 'number' : (type.name as 'string') };
      case 'literal':
        return { is: jsonTypeOf(type.value), values: new Set([type.value]) };
      case 'array':
      case 'set':
        return { is: 'array', item: type.parts[0] };
      case 'tuple':
        return { is: 'array', item: { form: 'union', parts: type.parts } };
      case 'record':
      case 'map':
        return { is: 'object', fields: new Map(), rest: type.parts[1] };
      case 'shape':
        return {
          is: 'object',
          fields: new Map(
            type.fields.map(({ key, type: own }) => [
              key,
              { type: own, isOptional: mayBeMissing(own) },
            ]),
          ),
          rest: type.rest,
          isStrict: type.options?.strict === true,
        };
      case 'reference':
      case 'union':
        return enums.get(type) ?? { is: 'anything' };
    }
  });

  return { partsOf: (type) => (enums.has(type) ? [type] : partsOf(type)), outlineOf };
}

/** How far two objects are searched for a key that tells them apart. */
const MAX_TAG_DEPTH = 2;

/** False only where no value can fit both types. */
function mayOverlap(
  one: Description,
  other: Description,
  types: Outliner<Description>,
  depth = 0,
): boolean {
  function fitsBoth(a: Outline<Description>, b: Outline<Description>): boolean {
    if (a.is === 'anything' || b.is === 'anything') return true;
    if (a.is !== b.is) return false;
    if (a.is === 'array' || b.is === 'array') return true;
    if (a.is !== 'object' && b.is !== 'object') return sharesValue(a.values, b.values);
    return depth === MAX_TAG_DEPTH || (allowsRequired(a, b) && allowsRequired(b, a));
  }
  function allowsRequired(a: Outline<Description>, b: Outline<Description>): boolean {
    if (a.is !== 'object' || b.is !== 'object') return true;
    return [...(a.fields ?? [])].every(([key, { type, isOptional }]) => {
      const theirs = b.fields?.get(key)?.type ?? b.rest;
      return isOptional || (theirs ? mayOverlap(type, theirs, types, depth + 1) : !b.isStrict);
    });
  }
  const [ours, theirs] = [one, other].map((type) =>
    types.partsOf(type).map((part) => types.outlineOf(part)),
  );
  return ours?.some((a) => theirs?.some((b) => fitsBoth(a, b))) ?? false;
}

/** For a union in which a value may fit several members. With `isExclusive`, the schema rejects such a value. */
export function overlapWarning(
  members: readonly Description[],
  isExclusive: boolean,
  types: Outliner<Description>,
): string | undefined {
  if (members.some(isUnknown)) {
    return 'a value that fits no other member is taken whole, and is not filtered';
  }
  const others = members.filter(({ form }) => form !== 'literal');
  const literals: Description = {
    form: 'union',
    parts: members.filter(({ form }) => form === 'literal'),
  };
  const keysOf = (member: Description): string[] =>
    types
      .partsOf(member)
      .flatMap((part) => (part.form === 'shape' ? part.fields.map(({ key }) => key) : []));
  const someOverlap = (counts: (one: Description, other: Description) => boolean): boolean =>
    others.some((one, index) =>
      [literals, ...others.slice(index + 1)].some(
        (other) => mayOverlap(one, other, types) && counts(one, other),
      ),
    );
  if (isExclusive) {
    return someOverlap(() => true)
      ? 'a value that fits several members is accepted, as the first of them'
      : undefined;
  }
  // Where one has all keys of the other, it stands first.
  const hasMore = (one: Description, other: Description): boolean => {
    const theirs = new Set(keysOf(other));
    return keysOf(one).some((key) => !theirs.has(key));
  };
  return someOverlap((one, other) => hasMore(one, other) && hasMore(other, one))
    ? 'a value that has the keys of several members keeps only those of the first'
    : undefined;
}
