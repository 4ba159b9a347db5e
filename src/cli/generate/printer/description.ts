// What both front ends make of a type, and what the printer writes.
import type { Literal } from '../../../core/values/literal';

/** A method's call: as source, such as `min(1)`, or with its arguments as data. */
export type Call = string | { readonly method: string; readonly values: readonly unknown[] };

export type Description = Form & {
  readonly calls?: readonly Call[];
  /** It may be `undefined`. A field says so by a call, and an item by this alone. */
  readonly isOptional?: boolean;
};

type Form = Leaf | LiteralForm | Reference | Collection | Tuple | Shape | Union;

/** A type with no other type in it, as `t.int()`. */
export interface Leaf {
  readonly form: 'leaf';
  /** Its function in `t`. */
  readonly name: string;
  /** The TypeScript type of its values. */
  readonly output: string;
  /** Its source, where that is more than a call of `name`. */
  readonly code?: string;
}

export interface LiteralForm {
  readonly form: 'literal';
  readonly value: Literal;
}

export interface Reference {
  readonly form: 'reference';
  readonly name: string;
  /** A struct's class has none of a type's methods. */
  readonly isClass?: boolean;
  readonly isEnum?: boolean;
  /** It may not be defined yet. */
  readonly isLazy?: boolean;
}

export interface Collection {
  readonly form: 'array' | 'set' | 'map' | 'record';
  /** The item, or the key and the value. */
  readonly parts: readonly Description[];
}

export interface Tuple {
  readonly form: 'tuple';
  readonly parts: readonly Description[];
}

export interface Shape {
  readonly form: 'shape';
  readonly fields: readonly Field[];
  /** The struct whose fields come first. */
  readonly base?: string | undefined;
  readonly rest?: Description | undefined;
  /** Its other options, as data. */
  readonly options?: Readonly<Record<string, unknown>>;
}

export interface Field {
  readonly key: string;
  readonly type: Description;
  readonly isOptional: boolean;
  readonly comment?: string | undefined;
}

/** The printer makes an enum of its literals, and `nullable()` of its null. */
export interface Union {
  readonly form: 'union';
  readonly parts: readonly Description[];
}

export const leaf = (name: string, output = name): Description => ({ form: 'leaf', name, output });

export const literal = (value: Literal): Description => ({ form: 'literal', value });

export const call = (method: string, ...values: unknown[]): Call => ({ method, values });

export const isNull = (type: Description): boolean =>
  type.form === 'literal' && type.value === null;

export const ANY_OBJECT: Description = { form: 'record', parts: [leaf('string'), leaf('unknown')] };

export const chain = (type: Description, calls: readonly Call[]): Description =>
  calls.length > 0 ? { ...type, calls: [...(type.calls ?? []), ...calls] } : type;

/** Whether a call, among those that are data, is of one of these methods. */
export const isCallOf = (each: Call, ...methods: string[]): boolean =>
  typeof each !== 'string' && methods.includes(each.method);

export const hasCall = ({ calls = [] }: Description, ...methods: string[]): boolean =>
  calls.some((each) => isCallOf(each, ...methods));

/** Whether input may lack the key of a field of this type. */
export const mayBeMissing = (type: Description): boolean => hasCall(type, 'optional', 'default');

/** The one type that a union has beside null, or else the type itself. */
export function withoutNull(type: Description): Description {
  const [only, other] = type.form === 'union' ? type.parts.filter((part) => !isNull(part)) : [];
  return only && !other ? withoutNull(only) : type;
}

/** Changes what `withoutNull` gives. */
export const besideNull = (
  type: Description,
  change: (present: Description) => Description,
): Description =>
  type.form === 'union' && withoutNull(type) !== type
    ? { ...type, parts: type.parts.map((part) => (isNull(part) ? part : besideNull(part, change))) }
    : change(type);

/** The name of the leaf that a type is, perhaps beside null. */
export function leafNameOf(type: Description): string | undefined {
  const present = withoutNull(type);
  return present.form === 'leaf' ? present.name : undefined;
}

/** The types right inside a type. */
export function partsIn(type: Description): readonly Description[] {
  if (type.form !== 'shape') return 'parts' in type ? type.parts : [];
  return [...type.fields.map((field) => field.type), ...(type.rest ? [type.rest] : [])];
}

export function mapParts(type: Description, map: (part: Description) => Description): Description {
  if (type.form !== 'shape') {
    return 'parts' in type ? { ...type, parts: type.parts.map(map) } : type;
  }
  const fields = type.fields.map((field) => ({ ...field, type: map(field.type) }));
  return { ...type, fields, rest: type.rest && map(type.rest) };
}

export const referencesIn = (type: Description): Reference[] =>
  type.form === 'reference' ? [type] : partsIn(type).flatMap(referencesIn);
