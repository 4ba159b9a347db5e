import { Node, SyntaxKind, type Type, type TypeNode, type TypeReferenceNode } from 'ts-morph';
import type { Description } from '../printer/description';
import { COLLECTIONS, reference, unionOf } from './combine';
import { declarationOfNode } from './declarations';
import { fromType } from './from-type';
import type { Scope } from './scope';
import { isAbsent } from './shapes';

/** A type as it is written. The checker forgets names and the order of members, so it comes second. */
export function fromNode(node: TypeNode, scope: Scope, outer: readonly Type[]): Description {
  const inner = (part: TypeNode): Description => fromNode(part, scope, outer);
  const resolved = (type: Type): Description => fromType(type, node, scope, outer);
  if (Node.isParenthesizedTypeNode(node)) return inner(node.getTypeNode());
  if (Node.isTypeOperatorTypeNode(node) && node.getOperator() === SyntaxKind.ReadonlyKeyword) {
    return inner(node.getTypeNode());
  }
  if (Node.isArrayTypeNode(node) && !isAbsent(node.getElementTypeNode().getType())) {
    return { form: 'array', parts: [inner(node.getElementTypeNode())] };
  }
  if (Node.isUnionTypeNode(node)) {
    const members = node
      .getTypeNodes()
      .map((part) => ({ type: part.getType(), describe: () => inner(part) }));
    return unionOf(members, resolved, node, scope) ?? resolved(node.getType());
  }
  const declaration = declarationOfNode(node);
  if (declaration) return reference(declaration, scope);
  return (
    (Node.isTypeReference(node) ? fromCollection(node, inner) : undefined) ??
    resolved(node.getType())
  );
}

function fromCollection(
  node: TypeReferenceNode,
  inner: (part: TypeNode) => Description,
): Description | undefined {
  const name = node.getTypeName().getText();
  const parts = node.getTypeArguments();
  // A Record of literal keys has them all, and so is an object.
  const method =
    name === 'Record' && node.getType().getProperties().length === 0
      ? 'record'
      : COLLECTIONS.get(name);
  const hasValues = parts.length > 0 && !parts.some((part) => isAbsent(part.getType()));
  return method && hasValues ? { form: method, parts: parts.map(inner) } : undefined;
}
