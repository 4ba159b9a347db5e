import {
  bare,
  type Definition,
  finalPipeOf,
  isTransform,
  nativeInputsOf,
  pipedTypesOf,
} from '../model/definition';
import { cachedByMode, type Mode } from '../model/mode';
import type { Shape } from '../model/shape';
import { mayTransform, type Entries, type List, type Union } from '../model/structure';
import { hasOwnToJSON } from '../shape/instance';
import { isSecret, secretKeysOf } from '../shape/secrets';
import { cached } from '../values/cache';
import { hiding, vary, type Convert, type Target } from './target';

/** How one value is written. The plain writers and the generated ones all follow it. */
export interface Plan {
  readonly definition: Definition;
  readonly mode: Mode;
  readonly target: Target;
  /** `convert` leaves it to the type of a pipe, or to a third-party schema. */
  readonly ifMissing: 'omit' | 'default' | 'mismatch' | 'convert';
  /** `try` converts null, and takes it for a missing value if that fails. */
  readonly ifNull: 'write' | 'missing' | 'try' | 'convert';
  readonly conversion: Conversion;
  /** For a row: converts a database driver's value to the type's own. */
  readonly fromDriver?: Convert | undefined;
  /** For a row: makes the DTO that the user's own `serialize` or `toJSON` gets. */
  readonly input?: Plan | undefined;
  /** For a row: whether an object that no type would filter is a mismatch. */
  readonly rejectsObjects?: boolean;
}

export type Conversion =
  | { readonly by: 'scalar'; readonly write: Convert | undefined }
  | FieldsPlan
  | { readonly by: 'items'; readonly list: List; readonly items: readonly Plan[] }
  | { readonly by: 'entries'; readonly entries: Entries; readonly value: Plan }
  | { readonly by: 'member'; readonly union: Union }
  | { readonly by: 'lazy'; readonly inner: () => Plan }
  | { readonly by: 'json' | 'pipe'; readonly inner: Plan }
  | { readonly by: 'serialize'; readonly serialize: Convert }
  | { readonly by: 'toJSON'; readonly shape: Shape }
  /** It is written by `output`, as far as it still looks like that. */
  | { readonly by: 'transform'; readonly output: Plan }
  /** No type says what it is made of. */
  | { readonly by: 'value' };

export interface FieldsPlan {
  readonly by: 'fields';
  readonly shape: Shape;
  /** Those that are written. */
  readonly fields: readonly FieldPlan[];
  /** For the other keys of a DTO: they are written by a plan, by what they are, or not at all. */
  readonly rest: Plan | 'untyped' | 'omit';
}

export interface FieldPlan {
  /** It is read under its property name, and written under `name`. */
  readonly key: string;
  readonly name: string;
  readonly plan: Plan;
}

const plansFor = cached((target: Target) =>
  cachedByMode((definition: Definition, mode): Plan => {
    const plan: Plan = {
      definition,
      mode,
      target,
      ifMissing: 'omit',
      ifNull: nullRule(definition),
      conversion: conversionOf(definition, mode, target),
    };
    return target.forRows?.(plan) ?? plan;
  }),
);

export const planOf = (definition: Definition, mode: Mode, target: Target): Plan =>
  plansFor(target)(definition, mode);

export const mayBeNull = (definition: Definition): boolean =>
  mayTransform(definition) || nativeInputsOf(definition).includes('null');

function nullRule(definition: Definition): Plan['ifNull'] {
  if (definition.nullable) return 'write';
  return definition.optional && mayBeNull(definition) ? 'try' : 'convert';
}

function conversionOf(definition: Definition, mode: Mode, target: Target): Conversion {
  const { kind, serialize } = definition;
  const { structure } = kind;
  const isJson = target.makes === 'json';
  const callsUser = isJson && target.isPublic;
  if (serialize && callsUser) return { by: 'serialize', serialize };
  const pipe = finalPipeOf(definition);
  // A request needs input, which the server has to be able to read as after a transform.
  if (pipe && (target.isPublic || !isJson)) {
    // Where the second type declares no keys, the first one's secrets stay hidden.
    const careful = secretKeysOf(pipe.from) ? hiding(target, definition) : target;
    return { by: 'pipe', inner: planOf(pipe.to, mode, careful) };
  }
  if (definition.steps.some(isTransform)) {
    const trusting = hiding(vary(target, { forRows: undefined }), definition);
    const lastKind = (pipedTypesOf(definition).at(-1) ?? definition).kind;
    return { by: 'transform', output: planOf(bare(lastKind), mode, trusting) };
  }
  const toWire = isJson ? (kind.toWire as Convert | undefined) : undefined;
  const inner = (type: Definition): Plan => planOf(type, mode, target);
  switch (structure.form) {
    case 'scalar':
      return { by: 'scalar', write: toWire };
    case 'shape':
      // A DTO may be a subclass's, with a toJSON of its own.
      return callsUser && structure.struct && (!target.forRows || hasOwnToJSON(structure))
        ? { by: 'toJSON', shape: structure }
        : planFields(structure, mode, target);
    case 'array':
    case 'tuple':
    case 'set':
      return { by: 'items', list: structure, items: structure.items.map(inner) };
    case 'record':
    case 'map':
      return { by: 'entries', entries: structure, value: inner(structure.value) };
    case 'union':
      return { by: 'member', union: structure };
    case 'lazy':
      return { by: 'lazy', inner: () => inner(structure.target()) };
    case 'json':
      return { by: 'json', inner: inner(structure.inner) };
    case 'opaque':
    case 'untyped':
      return toWire ? { by: 'serialize', serialize: toWire } : { by: 'value' };
  }
}

export function planFields(shape: Shape, outer: Mode, target: Target): FieldsPlan {
  const { fields, rest, mode } = shape.layout(outer);
  // The user's own code gets the secrets too.
  const isWritten = (type: Definition): boolean =>
    !target.isPublic || target.makes === 'dto' || !isSecret(type);
  return {
    by: 'fields',
    shape,
    fields: fields
      .filter(({ definition }) => isWritten(definition))
      .map((field) => ({
        key: field.key,
        name: target.nameOf(field),
        plan: planOf(field.definition, mode, target),
      })),
    rest: rest ? (isWritten(rest) ? planOf(rest, mode, target) : 'omit') : 'untyped',
  };
}
