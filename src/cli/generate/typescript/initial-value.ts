import { Node, SyntaxKind, VariableDeclarationKind } from 'ts-morph';
import { keyText, valueText } from '../printer/text';
import { Inexpressible, type Scope } from './scope';

/** Calls that need no import, and give another value each time. */
const FRESH = new Set(['new Date()', 'Date.now()', 'crypto.randomUUID()']);

/** The argument of `default()` for a property's initial value. */
export function defaultArgument(initializer: Node, scope: Scope): string {
  const text = initializer.getText();
  return FRESH.has(text) ? `() => ${text}` : constantOf(initializer, scope);
}

export function constantOf(node: Node, scope: Scope): string {
  const inner = (part: Node): string => constantOf(part, scope);
  if (
    Node.isAsExpression(node) ||
    Node.isSatisfiesExpression(node) ||
    Node.isParenthesizedExpression(node)
  ) {
    return inner(node.getExpression());
  }
  if (Node.isStringLiteral(node) || Node.isNoSubstitutionTemplateLiteral(node)) {
    return valueText(node.getLiteralValue());
  }
  if (
    Node.isRegularExpressionLiteral(node) ||
    /^(?:null|true|false|-?\d[\w.]*)$/.test(node.getText())
  ) {
    return node.getText();
  }
  if (Node.isArrayLiteralExpression(node)) return `[${node.getElements().map(inner).join(', ')}]`;
  if (Node.isObjectLiteralExpression(node)) {
    const entries = node.getProperties().map((property) => {
      const value = property.asKind(SyntaxKind.PropertyAssignment)?.getInitializer() ?? property;
      return `${keyText(property.getSymbol()?.getName() ?? '')}: ${inner(value)}`;
    });
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
  if (Node.isNewExpression(node)) {
    const [name, values] = [node.getExpression().getText(), node.getArguments().map(inner)];
    if (name === 'Set' || name === 'Map' || (name === 'Date' && values.length > 0)) {
      return `new ${name}(${values.join(', ')})`;
    }
  }
  if (Node.isBinaryExpression(node) && /^[-+*/]$/.test(node.getOperatorToken().getText())) {
    const operand = (part: Node): string =>
      Node.isParenthesizedExpression(part) ? `(${inner(part)})` : inner(part);
    return `${operand(node.getLeft())} ${node.getOperatorToken().getText()} ${operand(node.getRight())}`;
  }
  return namedConstant(node, scope);
}

function namedConstant(node: Node, scope: Scope): string {
  const symbol = node.getSymbol();
  const declaration = (symbol?.getAliasedSymbol() ?? symbol)?.getValueDeclaration();
  if (Node.isEnumMember(declaration)) {
    const key = keyText(declaration.getSymbolOrThrow().getName());
    const member =
      scope.nameOf(declaration.getParent()) + (key.startsWith("'") ? `[${key}]` : `.${key}`);
    if (scope.isReady(declaration.getParent())) return member;
  }
  const value = node.getType().getLiteralValue();
  if (typeof value === 'string' || typeof value === 'number') return valueText(value);
  const isConstant =
    Node.isVariableDeclaration(declaration) &&
    declaration.getVariableStatement()?.getDeclarationKind() === VariableDeclarationKind.Const;
  const initializer = isConstant ? declaration.getInitializer() : undefined;
  if (initializer && !Node.isIdentifier(initializer)) return constantOf(initializer, scope);
  throw new Inexpressible(node, `the initial value ${node.getText()} is not a constant`);
}
