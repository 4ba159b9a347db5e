import { Node, ts, type Type } from 'ts-morph';
import { reference, UNDEFINED, unionOf } from './combine';
import { dataMembers, fieldCode, restOption } from './fields';
import {
  declarationOf,
  Inexpressible,
  isLibraryClass,
  isShape,
  type Expression,
  type Scope,
} from './scope';
import { chain, itemCode, list, literalText, shapeCall } from './text';

export const COLLECTIONS = new Map(
  ['Array', 'Set', 'Map'].flatMap((name) =>
    [name, `Readonly${name}`].map((key) => [key, name.toLowerCase()] as const),
  ),
);

const MAX_NESTING = 30;

/** A type as the checker sees it: utility types, generics and intersections are resolved. */
export function fromType(type: Type, at: Node, scope: Scope, outer: readonly Type[]): Expression {
  const declaration = declarationOf(type.getAliasSymbol() ?? type.getSymbol());
  if (declaration && declaration !== at.getParent()) return reference(declaration, scope);
  const primitive = primitiveCode(type);
  if (primitive) return { code: primitive };
  if (outer.includes(type) || outer.length > MAX_NESTING) {
    throw new Inexpressible(at, `${type.getText(at)} is recursive, and has no name of its own`);
  }
  const expression = fromComposite(type, at, scope, [...outer, type]);
  if (expression) return expression;
  throw new Inexpressible(at, `${type.getText(at)} has no form in JSON`);
}

function primitiveCode(type: Type): string | undefined {
  if (type.isString()) return 't.string()';
  if (type.isNumber()) return 't.number()';
  if (type.isBoolean()) return 't.boolean()';
  if (type.isBigInt()) return 't.bigint()';
  if (type.isAny() || type.isUnknown()) return 't.unknown()';
  if (type.getFlags() & ts.TypeFlags.NonPrimitive) return 't.record(t.string(), t.unknown())';
  if (type.isNull() || type.isBooleanLiteral()) return `t.literal(${type.getText()})`;
  if (type.isStringLiteral() || type.isNumberLiteral()) {
    return `t.literal(${literalText(type.getLiteralValue())})`;
  }
  // A brand exists only for the compiler.
  return type.getIntersectionTypes().map(primitiveCode).find(Boolean);
}

function fromComposite(
  type: Type,
  at: Node,
  scope: Scope,
  outer: readonly Type[],
): Expression | undefined {
  const inner = (part: Type): Expression => fromType(part, at, scope, outer);
  const item = (part: Type): string => itemCode(inner(part));
  if (type.isUnion()) {
    return unionOf(
      type.getUnionTypes().map((member) => (member.isUndefined() ? UNDEFINED : inner(member))),
    );
  }
  if (type.isTuple()) return tupleOf(type, inner);
  if (isLibraryClass(type)) {
    const name = type.getSymbolOrThrow().getName();
    const method = name === 'Date' ? 'datetime' : COLLECTIONS.get(name);
    return method
      ? { code: `t.${method}(${type.getTypeArguments().map(item).join(', ')})` }
      : undefined;
  }
  if (isShape(type)) {
    const fields = dataMembers(type).map((member) => fieldCode(member, at, scope, outer));
    return { code: shapeCall('t.object', fields, restOption(type, at, scope, outer)) };
  }
  const values = type.isObject()
    ? (type.getStringIndexType() ?? type.getNumberIndexType())
    : undefined;
  return (
    values && {
      code: `t.record(${type.getStringIndexType() ? 't.string()' : 't.int()'}, ${item(values)})`,
    }
  );
}

function tupleOf(type: Type, inner: (part: Type) => Expression): Expression | undefined {
  const { elementFlags } = (type.compilerType as ts.TupleTypeReference).target;
  const items = type.getTupleElements().map((element) => itemCode(inner(element)));
  if (!elementFlags.some((flags) => flags & ts.ElementFlags.Variable)) {
    return { code: `t.tuple(${list(items)})` };
  }
  // [T, ...T[]] is the usual way to say "at least one".
  if (new Set(items).size > 1) return undefined;
  return chain({ code: `t.array(${String(items[0])})` }, [`min(${items.length - 1})`]);
}
