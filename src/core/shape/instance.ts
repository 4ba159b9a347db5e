import { findDefinition, type Definition } from '../model/definition';
import type { Layout, Shape, ShapeSpec } from '../model/shape';
import {
  mayTransform,
  nestedTypesOf,
  shapeOf,
  shapesOf,
  thirdPartyOf,
  type Union,
} from '../model/structure';
import { cached } from '../values/cache';
import { type Dictionary, getOwn, setOwn } from '../values/objects';
import { deepened } from './derive';

/** Passed to a struct's constructor in place of input, when the fields are valid already. */
export class TrustedInit {
  constructor(readonly fill: (instance: object) => void) {}
}

/** Asks for an instance with no fields yet. */
export const BLANK = new TrustedInit(() => undefined);

export function copyFields(data: object, instance: object): object {
  for (const [key, value] of Object.entries(data)) setOwn(instance as Dictionary, key, value);
  return instance;
}

/** The results of `t.object` that have keys from `rest`, or values from `t.from`. Nothing else tells one from a row. */
export const knownResults = new WeakMap<object, ShapeSpec>();

/** Whether a shape has a `t.from`, other than in a nested shape. */
export const holdsThirdParty = cached(({ fields, rest }: Layout): boolean => {
  const types = new Set([...fields.map((field) => field.definition), ...(rest ? [rest] : [])]);
  for (const type of types) for (const inner of nestedTypesOf(type)) types.add(inner);
  return [...types].some(thirdPartyOf);
});

/** Whether a value is known to be a DTO of this very shape. */
export const isResultOf = ({ struct, spec }: Shape, value: object): boolean =>
  struct ? value.constructor === struct.owner : knownResults.get(value) === spec;

/** The shape of a struct's instance, which may be a subclass's. */
export function shapeOfInstance(instance: object): Shape | undefined {
  const definition = findDefinition(instance.constructor);
  return definition && shapeOf(definition);
}

/** Whether an object is a DTO whose value under a key has come from this base type, or from the one that it is the patch of. */
export function hasFieldOf(dto: object, key: string, { kind }: Definition): boolean {
  const spec = shapeOfInstance(dto)?.spec ?? knownResults.get(dto);
  const own = spec && findDefinition(getOwn(spec.fields, key) ?? spec.options.rest);
  return !!own && (own.kind === kind || deepened(own).kind === kind);
}

export const hasOwnToJSON = ({ struct }: Pick<Shape, 'struct'>): boolean =>
  struct !== undefined && (struct.owner.prototype as Dictionary).toJSON !== struct.defaultToJSON;

/** The member of a union that has made a value. A struct's instance shows that by its class. */
export function memberOfDto(
  { members, memberByValue }: Union,
  value: unknown,
): Definition | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  return (
    memberByValue.get(value) ??
    members.find(
      (member) =>
        !mayTransform(member) &&
        shapesOf(member).some(({ struct }) => struct && struct.owner === value.constructor),
    )
  );
}
