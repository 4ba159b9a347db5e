import { type Definition, finalPipeOf, isTransform } from '../model/definition';
import {
  innerTypesOf,
  mayTransform,
  outputTypeOf,
  scalarOf,
  shapesOf,
  type Union,
} from '../model/structure';
import { passesBuiltIns } from '../parse/steps';
import { exposesSecret } from '../shape/exposure';
import { memberOfDto, shapeOfInstance } from '../shape/instance';
import { memberByTag, plainTagsOf } from '../shape/row-tags';
import { cached } from '../values/cache';
import { isArray, isDate, isMap, isPlainObject, isRecord, isSet } from '../values/objects';
import { planOf, type Plan } from './plan';
import { hiding, type Target } from './target';

/** Whether a value may be of a type, by its look and its tags. */
function mayHold(type: Definition, value: unknown, planFor: (type: Definition) => Plan): boolean {
  const pipe = finalPipeOf(type);
  if (!pipe && type.steps.some(isTransform)) return false;
  if (value === null && type.nullable) return true;
  if (pipe) return mayHold(pipe.to, value, planFor);
  const { structure, owns } = type.kind;
  const { target, fromDriver } = planFor(type);
  if (!target.forRows && !owns(value)) return false;
  switch (structure.form) {
    case 'shape':
      return (
        isRecord(value) &&
        plainTagsOf(structure).every(
          ({ key, definition }) =>
            definition.kind.owns(value[key]) ||
            planFor(definition).fromDriver?.(value[key]) !== undefined,
        )
      );
    case 'union':
    case 'lazy':
    case 'json':
      return innerTypesOf(type).some((inner) => mayHold(inner, value, planFor));
    case 'set':
      return isSet(value) || isArray(value);
    case 'record':
    case 'map':
      return isMap(value) || isPlainObject(value);
    case 'array':
    case 'tuple':
    case 'scalar':
    case 'opaque':
    case 'untyped':
      return owns(value) || fromDriver?.(value) !== undefined;
  }
}

/** Whether a single value could have come from a type, by its built-in checks too. */
function couldProduce(type: Definition, value: unknown): boolean {
  const { kind, steps } = type;
  const pipe = finalPipeOf(type);
  if (pipe) return couldProduce(pipe.to, value);
  const inner = innerTypesOf(type);
  return (
    !steps.some(isTransform) &&
    (inner.length > 0 ? inner.some((each) => couldProduce(each, value)) : kind.owns(value)) &&
    passesBuiltIns(steps, value)
  );
}

const hasShape = (member: Definition): boolean => shapesOf(outputTypeOf(member)).length > 0;

/** For an object: a driver's value, then a shape, which cuts a row down, and last what takes all of it. */
const rankOf = (member: Definition): number =>
  scalarOf(finalPipeOf(member)?.to ?? member) ? 0 : hasShape(member) ? 1 : 2;

/** The member that a row's tag names, by the same conversions that write the tag. */
export const taggedMember = (
  { definition, mode }: Plan,
  row: unknown,
  target: Target,
): Definition | undefined =>
  memberByTag(definition.kind.structure as Union, row, (tag, type) =>
    planOf(type, mode, target).fromDriver?.(tag),
  );

/** The members that a value may be written as, in the order to try them. */
export function candidatesFor(plan: Plan, value: unknown, target: Target): readonly Definition[] {
  const { definition, mode } = plan;
  const { members, otherwise } = definition.kind.structure as Union;
  const planFor = (type: Definition): Plan => planOf(type, mode, target);
  const tagged = taggedMember(plan, value, target);
  if (tagged) return [tagged];
  const alike = members.filter((member) => mayHold(member, value, planFor));
  const transforming = members.filter(mayTransform);
  if (isRecord(value)) {
    // A row that fits no shape must not pass, whole, for what a transform has made.
    if (alike.length === 0) return target.forRows && members.some(hasShape) ? [] : transforming;
    const known = alike.filter((member) => member !== otherwise);
    return (known.length > 0 ? known : alike).sort((a, b) => rankOf(a) - rankOf(b));
  }
  if (alike.length === 0) return transforming;
  const isPrimitive = typeof value !== 'object';
  if (!isPrimitive && !isDate(value)) return alike;
  // Checks only choose among the members that a value looks like. Failing all, it keeps their form.
  const passing = alike.filter((member) => couldProduce(member, value));
  if (passing.length > 0) return passing;
  return isPrimitive && transforming.length > 0 ? transforming : alike;
}

/** The target for a member that may hold another one's secrets. */
const carefulTargetOf = cached(({ target, definition }: Plan) => hiding(target, definition));

/** The plan of the member that has made a value, if that is known. */
export function makerPlan(plan: Plan, value: unknown): Plan | undefined {
  const union = plan.definition.kind.structure as Union;
  const maker = memberOfDto(union, value);
  return (
    maker &&
    planOf(
      maker,
      plan.mode,
      exposesSecret(union, maker, value) ? carefulTargetOf(plan) : plan.target,
    )
  );
}

export function dtoMemberPlan(plan: Plan, value: unknown): Plan | undefined {
  const known = makerPlan(plan, value);
  if (known) return known;
  const [member] = candidatesFor(plan, value, plan.target);
  // A struct's instance hides its own secrets, a subclass's too.
  const isInstance = isRecord(value) && shapeOfInstance(value);
  return member && planOf(member, plan.mode, isInstance ? plan.target : carefulTargetOf(plan));
}
