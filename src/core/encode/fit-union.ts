import { isTransform, type Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import type { Reader } from '../model/run';
import type { Field, Shape } from '../model/shape';
import { formOf, membersOf, shapesOf, type Union } from '../model/structure';
import { isTag } from '../types/tagged';
import { firstFit } from '../types/union';
import { isArray, isMap, isPlainObject, isRecord, isSet } from '../values/objects';
import { mayTransform, REQUEST, WIRE, writeUntyped } from '../write/write';
import type { Purpose } from './fit';

/** Whether a value may be of a type, by its look and its tags. */
function mayHold(definition: Definition, value: unknown): boolean {
  if (definition.steps.some(isTransform)) return false;
  if (value === null && definition.nullable) return true;
  const { structure, owns } = definition.kind;
  switch (structure.form) {
    case 'shape':
      return (
        isRecord(value) &&
        tagsOf(structure).every(({ key, definition: tag }) => tag.kind.owns(value[key]))
      );
    case 'union':
    case 'lazy':
      return membersOf(definition).some((member) => mayHold(member, value));
    case 'json':
      return mayHold(structure.inner, value);
    case 'set':
      return isSet(value) || isArray(value);
    case 'record':
    case 'map':
      return isMap(value) || isPlainObject(value);
    default:
      return owns(value);
  }
}

const tagsOfShapes = new WeakMap<Shape, readonly Field[]>();

function tagsOf(shape: Shape): readonly Field[] {
  let tags = tagsOfShapes.get(shape);
  if (!tags) {
    const isPlain = ({ definition }: Field): boolean =>
      !definition.secret && !mayTransform(definition);
    tagsOfShapes.set(shape, (tags = shape.layout(JSON_MODE).fields.filter(isTag).filter(isPlain)));
  }
  return tags;
}

const hasShape = (member: Definition): boolean => shapesOf(member).length > 0;

/** The members that a value may be written as, in the order to try them. */
export function candidatesFor(
  { members, otherwise, memberByValue }: Union,
  value: unknown,
): readonly Definition[] {
  const isRow = isRecord(value);
  const maker =
    memberByValue.get(value as object) ??
    members.find(
      (member) =>
        isRow &&
        !mayTransform(member) &&
        shapesOf(member).some(({ struct }) => struct && struct.owner === value.constructor),
    );
  if (maker) return [maker];
  // A shape, which cuts a row down, goes before a record or t.unknown(), which would take all of it.
  const candidates = members
    .filter((member) => mayHold(member, value))
    .sort((a, b) => Number(hasShape(b)) - Number(hasShape(a)));
  // A known tag gets its member's verdict.
  if (otherwise && candidates.length > 1) {
    return candidates.filter((member) => member !== otherwise);
  }
  // A row that fits no shape must not pass, whole, for what a transform has made.
  if (candidates.length > 0 || (isRow && members.some(hasShape))) return candidates;
  return members.filter(mayTransform);
}

export function unionFitter(
  union: Union,
  inner: (member: Definition) => Reader,
  purpose: Purpose,
): Reader {
  const memberFitter =
    (member: Definition): Reader =>
    (value, run, depth) => {
      let fitted = inner(member)(value, run, depth);
      // Untyped data is copied, so that it too has a maker, and is not written as an earlier member.
      if (fitted === value && formOf(member) === 'untyped' && purpose !== 'user') {
        fitted = writeUntyped(value, purpose === 'request' ? REQUEST : WIRE);
      }
      if (fitted !== value && typeof fitted === 'object' && fitted !== null) {
        union.memberByValue.set(fitted, member);
      }
      return fitted;
    };
  return (value, run, depth) => {
    const fitters = candidatesFor(union, value).map(memberFitter);
    return (fitters.length === 1 ? (fitters[0] as Reader) : firstFit(fitters))(value, run, depth);
  };
}
