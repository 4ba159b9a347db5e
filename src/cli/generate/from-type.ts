import { Node, ts, type Type } from 'ts-morph';
import { collectionOf, COLLECTIONS, reference, unionOf } from './combine';
import { declarationOfType, isSameInstance, typeOf } from './declarations';
import { fieldsOf, restOption } from './fields';
import { isLibraryClass } from './packages';
import { Inexpressible, NamelessRecursion, type Expression, type Scope } from './scope';
import { dataMembers, indexTypeOf, isAbsent, isOpen, isShape } from './shapes';
import { templatePattern } from './template';
import { chain, itemCode, itemOutput, list, literalText, plain, shapeCall } from './text';

const MAX_NESTING = 30;

/** Bytes from code, or base64 from the wire. */
const BYTES: Expression = {
  code: `t.union(${list(['t.instanceOf(Buffer)', "t.string().base64().transform((text) => Buffer.from(text, 'base64'))"])}).serialize((bytes) => bytes.toString('base64'))`,
  output: 'Buffer',
};

/** A type as the checker sees it: utility types, generics and intersections are resolved. */
export function fromType(type: Type, at: Node, scope: Scope, outer: readonly Type[]): Expression {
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

function fromPrimitive(type: Type): Expression | undefined {
  if (type.isString() || type.getFlags() & ts.TypeFlags.StringMapping) return plain('string');
  if (type.isNumber()) return plain('number');
  if (type.isBoolean()) return plain('boolean');
  if (type.isBigInt()) return plain('bigint');
  if (isOpen(type)) return plain('unknown');
  if (type.isTemplateLiteral()) {
    return chain(plain('string'), [`pattern(${templatePattern(type.compilerType)})`]);
  }
  if (type.getFlags() & ts.TypeFlags.NonPrimitive) {
    return collectionOf('record', [plain('string'), plain('unknown')]);
  }
  if (
    type.isNull() ||
    type.isBooleanLiteral() ||
    type.isStringLiteral() ||
    type.isNumberLiteral()
  ) {
    const value = type.getLiteralValue();
    const output = value === undefined ? type.getText() : literalText(value);
    return { code: `t.literal(${output})`, output };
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
): Expression | undefined {
  const inner = (part: Type): Expression => fromType(part, at, scope, outer);
  if (type.isUnion()) {
    const members = type.getUnionTypes().map((part) => ({ type: part, render: () => inner(part) }));
    return unionOf(members, inner, at, scope);
  }
  if (type.isTuple()) return tupleOf(type, inner);
  if (isLibraryClass(type)) return fromLibraryClass(type, inner);
  const values = type.isObject() || type.isIntersection() ? indexTypeOf(type) : undefined;
  if (isShape(type) || (values && isAbsent(values))) {
    const fields = fieldsOf(dataMembers(type, at), at, scope, outer);
    const code = shapeCall(
      't.object',
      fields.map((field) => field.code),
      restOption(type, at, scope, outer),
    );
    return { code, output: `{ ${fields.map((field) => field.output).join('; ')} }` };
  }
  // `A[] & B[]` narrows the items of a list.
  const isList = type.getIntersectionTypes().some((part) => part.isArray() || part.isTuple());
  if (values && isList) return collectionOf('array', [inner(values)]);
  const isByNumber = !type.getStringIndexType() && type.getNumberIndexType();
  const key = isByNumber ? { code: 't.int()', output: 'number' } : plain('string');
  return values && collectionOf('record', [key, inner(values)]);
}

function fromLibraryClass(type: Type, inner: (part: Type) => Expression): Expression | undefined {
  const name = type.getSymbolOrThrow().getName();
  if (name === 'Date') return { code: 't.datetime()', output: 'Date' };
  if (name === 'Buffer') return BYTES;
  const [method, parts] = [COLLECTIONS.get(name), type.getTypeArguments()];
  if (method === 'array' && parts.every(isAbsent)) {
    return { code: 't.tuple([])', output: 'readonly []' };
  }
  return method === undefined ? undefined : collectionOf(method, parts.map(inner));
}

function tupleOf(type: Type, inner: (part: Type) => Expression): Expression | undefined {
  const { elementFlags } = (type.compilerType as ts.TupleTypeReference).target;
  const items = type.getTupleElements().map(inner);
  if (!elementFlags.some((flags) => flags & ts.ElementFlags.Variable)) {
    return {
      code: `t.tuple(${list(items.map(itemCode))})`,
      output: `readonly [${items.map(itemOutput).join(', ')}]`,
    };
  }
  // [T, ...T[]] is the usual way to say "at least one".
  if (new Set(items.map(itemCode)).size > 1) return undefined;
  return chain(collectionOf('array', items.slice(0, 1)), [`min(${items.length - 1})`]);
}
