import { Node, ts, type Type } from 'ts-morph';
import { ANY_OBJECT, chain, leaf, literal, type Description } from '../printer/description';
import { itemCodeOf } from '../printer/expressions';
import { list } from '../printer/text';
import { COLLECTIONS, reference, unionOf } from './combine';
import { declarationOfType, isSameInstance, typeOf } from './declarations';
import { fieldsOf, restOption } from './fields';
import { isLibraryClass } from './packages';
import { Inexpressible, NamelessRecursion, type Scope } from './scope';
import { dataMembers, indexTypeOf, isAbsent, isOpen, isShape } from './shapes';
import { templatePattern } from './template';

const MAX_NESTING = 30;

/** Bytes from code, or base64 from the wire. */
const BYTES: Description = {
  form: 'leaf',
  name: 'bytes',
  code: `t.union(${list(['t.instanceOf(Buffer)', "t.string().base64().transform((text) => Buffer.from(text, 'base64'))"])}).serialize((bytes) => bytes.toString('base64'))`,
  output: 'Buffer',
};

/** A type as the checker sees it: utility types, generics and intersections are resolved. */
export function fromType(type: Type, at: Node, scope: Scope, outer: readonly Type[]): Description {
  // `type Tree = Node<number>` is the name of each `Node<number>` within it.
  const isCurrent = scope.current && isShape(type) && isSameInstance(type, typeOf(scope.current));
  const declaration = declarationOfType(type) ?? (isCurrent ? scope.current : undefined);
  const isItsOwnBody =
    outer.length === 0 && declaration === at.getParent() && !Node.isPropertyNamed(at);
  if (declaration && !isItsOwnBody) return reference(declaration, scope);
  const primitive = fromPrimitive(type);
  if (primitive) return primitive;
  if (outer.includes(type) || outer.length > MAX_NESTING) {
    throw new NamelessRecursion(at, `${type.getText(at)} is recursive, and has no name of its own`);
  }
  const expression = fromComposite(type, at, scope, [...outer, type]);
  if (expression) return expression;
  throw new Inexpressible(at, `${type.getText(at)} has no form in JSON`);
}

function fromPrimitive(type: Type): Description | undefined {
  if (type.isString() || type.getFlags() & ts.TypeFlags.StringMapping) return leaf('string');
  if (type.isNumber()) return leaf('number');
  if (type.isBoolean()) return leaf('boolean');
  if (type.isBigInt()) return leaf('bigint');
  if (isOpen(type)) return leaf('unknown');
  if (type.isTemplateLiteral()) {
    return chain(leaf('string'), [`pattern(${templatePattern(type.compilerType)})`]);
  }
  if (type.getFlags() & ts.TypeFlags.NonPrimitive) return ANY_OBJECT;
  if (type.isNull()) return literal(null);
  if (type.isBooleanLiteral()) return literal(type.getText() === 'true');
  if (type.isStringLiteral() || type.isNumberLiteral()) {
    return literal(type.getLiteralValue() as string | number);
  }
  // A brand exists only for the compiler.
  return type
    .getIntersectionTypes()
    .filter((part) => !part.isObject() && !(part.getFlags() & ts.TypeFlags.NonPrimitive))
    .map(fromPrimitive)
    .find(Boolean);
}

function fromComposite(
  type: Type,
  at: Node,
  scope: Scope,
  outer: readonly Type[],
): Description | undefined {
  const inner = (part: Type): Description => fromType(part, at, scope, outer);
  if (type.isUnion()) {
    const members = type
      .getUnionTypes()
      .map((part) => ({ type: part, describe: () => inner(part) }));
    return unionOf(members, inner, at, scope);
  }
  if (type.isTuple()) return tupleOf(type, inner);
  if (isLibraryClass(type)) return fromLibraryClass(type, inner);
  const values = type.isObject() || type.isIntersection() ? indexTypeOf(type) : undefined;
  if (isShape(type) || (values && isAbsent(values))) {
    const fields = fieldsOf(dataMembers(type, at), at, scope, outer);
    return { form: 'shape', fields, ...restOption(type, at, scope, outer) };
  }
  // `A[] & B[]` narrows the items of a list.
  const isList = type.getIntersectionTypes().some((part) => part.isArray() || part.isTuple());
  if (values && isList) return { form: 'array', parts: [inner(values)] };
  const isByNumber = !type.getStringIndexType() && type.getNumberIndexType();
  const key = isByNumber ? leaf('int', 'number') : leaf('string');
  return values && { form: 'record', parts: [key, inner(values)] };
}

function fromLibraryClass(type: Type, inner: (part: Type) => Description): Description | undefined {
  const name = type.getSymbolOrThrow().getName();
  if (name === 'Date') return leaf('datetime', 'Date');
  if (name === 'Buffer') return BYTES;
  const [method, parts] = [COLLECTIONS.get(name), type.getTypeArguments()];
  if (method === 'array' && parts.every(isAbsent)) return { form: 'tuple', parts: [] };
  return method && { form: method, parts: parts.map(inner) };
}

function tupleOf(type: Type, inner: (part: Type) => Description): Description | undefined {
  const { elementFlags } = (type.compilerType as ts.TupleTypeReference).target;
  const items = type.getTupleElements().map(inner);
  if (!elementFlags.some((flags) => flags & ts.ElementFlags.Variable)) {
    return { form: 'tuple', parts: items };
  }
  // [T, ...T[]] is the usual way to say "at least one".
  if (new Set(items.map(itemCodeOf)).size > 1) return undefined;
  return chain({ form: 'array', parts: items.slice(0, 1) }, [`min(${items.length - 1})`]);
}
