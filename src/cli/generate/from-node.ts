import { Node, SyntaxKind, type Type, type TypeNode, type TypeReferenceNode } from 'ts-morph';
import { reference, UNDEFINED, unionOf } from './combine';
import { COLLECTIONS, fromType } from './from-type';
import { declarationOf, type Expression, type Scope } from './scope';
import { itemCode } from './text';

/** A type as it is written. The checker forgets names and the order of members, so it comes second. */
export function fromNode(node: TypeNode, scope: Scope, outer: readonly Type[]): Expression {
  const inner = (part: TypeNode): Expression => fromNode(part, scope, outer);
  if (Node.isParenthesizedTypeNode(node)) return inner(node.getTypeNode());
  if (Node.isTypeOperatorTypeNode(node) && node.getOperator() === SyntaxKind.ReadonlyKeyword) {
    return inner(node.getTypeNode());
  }
  if (Node.isArrayTypeNode(node)) {
    return { code: `t.array(${itemCode(inner(node.getElementTypeNode()))})` };
  }
  const named = Node.isTypeReference(node) ? fromReference(node, scope, inner) : undefined;
  const union =
    Node.isUnionTypeNode(node) &&
    unionOf(
      node
        .getTypeNodes()
        .map((member) => (member.getType().isUndefined() ? UNDEFINED : inner(member))),
    );
  return named ?? (union || fromType(node.getType(), node, scope, outer));
}

function fromReference(
  node: TypeReferenceNode,
  scope: Scope,
  inner: (part: TypeNode) => Expression,
): Expression | undefined {
  const symbol = node.getTypeName().getSymbol();
  const declaration = declarationOf(symbol);
  if (declaration) return reference(declaration, scope);
  const name = node.getTypeName().getText();
  const parts = node.getTypeArguments();
  // A Record of literal keys has them all, and so is an object.
  const method =
    name === 'Record' && node.getType().getProperties().length === 0
      ? 'record'
      : COLLECTIONS.get(name);
  return method && parts.length > 0
    ? { code: `t.${method}(${parts.map((part) => itemCode(inner(part))).join(', ')})` }
    : undefined;
}
