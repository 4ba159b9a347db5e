import type { RawIssue } from '../issues/issue';
import { type Definition, isTransform, pipedTypesOf } from './definition';
import { JSON_MODE } from './mode';
import type { Run } from './run';
import type { Shape } from './shape';

/** What a base type is made of. Whatever walks a definition, or generates code for it, goes by this. */
export type Structure =
  | Scalar
  | Shape
  | List
  | Entries
  | Union
  /** Its target must not be asked for before its first use. */
  | { readonly form: 'lazy'; readonly target: () => Definition }
  /** JSON that is held in a string. */
  | { readonly form: 'json'; readonly inner: Definition }
  /** Any data. */
  | { readonly form: 'untyped' }
  /** The user's own. It cannot read its output, so a default is taken on trust. */
  | { readonly form: 'opaque'; readonly thirdParty?: ThirdParty };

/** What `t.from` holds. */
export interface ThirdParty {
  /** Runs the schema, and reports its issues. */
  readonly validate: (input: unknown, run: Run) => unknown;
  /** Whether this is data that it has given, unchanged. That is output, which it may not be able to read again. */
  readonly isResult: (value: object) => boolean;
}

/** The single values that a database driver may give in a form of its own. */
export type ScalarName =
  'int' | 'number' | 'bigint' | 'decimal' | 'boolean' | 'string' | 'date' | 'date-time';

/** The pure functions that read a single value. A conversion gives undefined for a mismatch. */
export interface Scalar {
  readonly form: 'scalar';
  readonly name?: ScalarName;
  readonly is?: (input: unknown) => boolean;
  readonly convert?: (input: unknown) => unknown;
  readonly fromText: (text: string) => unknown;
  /** The only values that it gives, if they can tag the members of a union. */
  readonly tags?: readonly unknown[];
  readonly isFile?: boolean;
  /** For an exact number, the digits that it may have after the point. It reads a long JSON number from its digits. */
  readonly scale?: number;
  /** Why `encode` rejects a value that it does not own. */
  readonly mismatch: RawIssue;
}

export interface List {
  readonly form: 'array' | 'tuple' | 'set';
  /** One for each position of a tuple, and otherwise one for all. */
  readonly items: readonly Definition[];
  readonly isCsv?: boolean;
}

export interface Entries {
  readonly form: 'record' | 'map';
  readonly key: Definition;
  readonly value: Definition;
}

export interface Union {
  readonly form: 'union';
  readonly members: readonly Definition[];
  /** The last of the members, if it takes every tag that the others do not. */
  readonly otherwise?: Definition | undefined;
  /** The member that made each object. Two may look alike and be written differently, secrets above all. */
  readonly memberByValue: WeakMap<object, Definition>;
}

/**
 * What each form holds. A walk either asks this table, or has a `switch` with no `default`.
 * So the compiler names each place that a new form must be added to.
 */
const CONTENTS = {
  scalar: 'value',
  shape: 'fields',
  array: 'items',
  tuple: 'items',
  set: 'items',
  record: 'entries',
  map: 'entries',
  union: 'members',
  lazy: 'members',
  json: 'text',
  untyped: 'anything',
  opaque: 'anything',
} as const;

export const formOf = ({ kind }: Definition): Structure['form'] => kind.structure.form;

export const contentOf = (definition: Definition): (typeof CONTENTS)[Structure['form']] =>
  CONTENTS[formOf(definition)];

/** Whether it is a list, a record or a map. */
export const isCollection = (definition: Definition): boolean =>
  contentOf(definition) === 'items' || contentOf(definition) === 'entries';

export const scalarOf = ({ kind: { structure } }: Definition): Scalar | undefined =>
  structure.form === 'scalar' ? structure : undefined;

export const shapeOf = ({ kind: { structure } }: Definition): Shape | undefined =>
  structure.form === 'shape' ? structure : undefined;

export const listOf = (definition: Definition): List | undefined =>
  contentOf(definition) === 'items' ? (definition.kind.structure as List) : undefined;

export const thirdPartyOf = ({ kind: { structure } }: Definition): ThirdParty | undefined =>
  structure.form === 'opaque' ? structure.thirdParty : undefined;

/** Whether a schema refers to it by a name. */
export const hasName = (definition: Definition): boolean =>
  Boolean(definition.named ?? shapeOf(definition)?.name);

export const isFile = (definition: Definition | undefined): boolean =>
  definition !== undefined && scalarOf(definition)?.isFile === true;

/** The types that a base type is made of, other than a shape's fields. */
function childrenOf({ kind: { structure } }: Definition): readonly Definition[] {
  switch (structure.form) {
    case 'array':
    case 'tuple':
    case 'set':
      return structure.items;
    case 'record':
    case 'map':
      return [structure.key, structure.value];
    case 'json':
      return [structure.inner];
    case 'union':
      return structure.members;
    case 'lazy':
      return [structure.target()];
    case 'scalar':
    case 'shape':
    case 'opaque':
    case 'untyped':
      return [];
  }
}

/** The types of the values inside a type, other than a shape's fields. */
export const partsOf = (definition: Definition): readonly Definition[] =>
  contentOf(definition) === 'members' ? [] : childrenOf(definition);

/** The types that a type hands its whole input to: a union's members, a lazy type's target. */
export const membersOf = (definition: Definition): readonly Definition[] =>
  contentOf(definition) === 'members' ? childrenOf(definition) : [];

/** The types whose output a type gives as its own: that of its last pipe, its members, or what `t.json` holds. */
export function innerTypesOf(definition: Definition): readonly Definition[] {
  const piped = pipedTypesOf(definition).slice(-1);
  if (piped.length > 0) return piped;
  return formOf(definition) === 'json' ? partsOf(definition) : membersOf(definition);
}

/** The types right inside a type, other than a shape's fields. */
export const nestedTypesOf = (definition: Definition): Definition[] => [
  ...childrenOf(definition),
  ...pipedTypesOf(definition),
];

/** The type by which a value is written, looking through pipes and lazy types. */
export function outputTypeOf(definition: Definition): Definition {
  const { structure } = definition.kind;
  const inner =
    pipedTypesOf(definition).at(-1) ?? (structure.form === 'lazy' && structure.target());
  return inner ? outputTypeOf(inner) : definition;
}

/** Whether a type's value may be anything at all. */
export const mayTransform = (definition: Definition): boolean =>
  definition.steps.some(isTransform) || membersOf(definition).some(mayTransform);

/** The shapes that a type may read its input as, looking through unions and lazy types. */
export function shapesOf(definition: Definition): Shape[] {
  const shape = shapeOf(definition);
  return shape ? [shape] : membersOf(definition).flatMap(shapesOf);
}

/** A type, and every type that it uses, each once. */
export function typesIn(root: Definition): Definition[] {
  const found = new Set([root]);
  for (const definition of found) {
    const layout = shapeOf(definition)?.layout(JSON_MODE);
    const inner = [...nestedTypesOf(definition), layout?.rest];
    for (const each of [...inner, ...(layout?.fields ?? []).map((field) => field.definition)]) {
      if (each) found.add(each);
    }
  }
  return [...found];
}
