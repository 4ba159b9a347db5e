import {
  Node,
  ts,
  type ClassDeclaration,
  type EnumDeclaration,
  type InterfaceDeclaration,
  type PropertySignature,
  type SourceFile,
  type Symbol,
  type Type,
  type TypeAliasDeclaration,
  type TypeNode,
} from 'ts-morph';
import { capitalize } from '../../../core/text/rename';
import { isFromLibrary } from './packages';

/** What gets a name in the output. A property is an entry of openapi-typescript's `components['schemas']`, or one that has been hoisted. */
export type Declaration =
  | InterfaceDeclaration
  | ClassDeclaration
  | TypeAliasDeclaration
  | EnumDeclaration
  | PropertySignature;

export function schemaEntries(file: SourceFile): PropertySignature[] {
  const schemas = file.getInterface('components')?.getProperty('schemas')?.getTypeNode();
  return Node.isTypeLiteral(schemas) ? schemas.getProperties() : [];
}

function isSchemaEntry(node: Node | undefined): node is PropertySignature {
  const owner = Node.isPropertySignature(node) && node.getParent().getParent();
  return (
    owner !== false &&
    Node.isPropertySignature(owner) &&
    owner.getName() === 'schemas' &&
    schemaEntries(owner.getSourceFile()).some((entry) => entry === node)
  );
}

const hoisted = new WeakSet<Node>();

export const isHoisted = (node: Node | undefined): node is PropertySignature =>
  node !== undefined && hoisted.has(node);

/** A type that contains itself needs a name, so the property that holds it lends it one. False where that cannot help. */
export function hoist(node: Node): boolean {
  const property = [node, ...node.getAncestors()].find((each) => Node.isPropertySignature(each));
  if (!property || hoisted.has(property) || isFromLibrary(property)) return false;
  hoisted.add(property);
  return true;
}

export const isDeclaration = (node: Node): node is Declaration =>
  Node.isInterfaceDeclaration(node) ||
  Node.isClassDeclaration(node) ||
  Node.isTypeAliasDeclaration(node) ||
  Node.isEnumDeclaration(node) ||
  isSchemaEntry(node);

export function ownName(declaration: Declaration): string {
  if (!Node.isPropertySignature(declaration)) return declaration.getName() ?? 'Default';
  const words = declaration
    .getSymbolOrThrow()
    .getName()
    .split(/[^\p{L}\d_$]+/u);
  const owner = isHoisted(declaration) ? declaration.getAncestors().find(isDeclaration) : undefined;
  const name = (owner ? ownName(owner) : '') + words.map(capitalize).join('');
  return /^[\p{L}_$]/u.test(name) ? name : `Schema${name}`;
}

export const isExported = (declaration: Declaration): boolean =>
  Node.isPropertySignature(declaration) ? !isHoisted(declaration) : declaration.isExported();

const parametersOf = (declaration: Declaration) =>
  Node.isTypeParametered(declaration) ? declaration.getTypeParameters() : [];

export const isGeneric = (declaration: Declaration): boolean =>
  parametersOf(declaration).length > 0;

const probeName = (declaration: Declaration): string => `__defaultsOf${ownName(declaration)}`;

/**
 * The checker fills in a generic's defaults only where it is used, so each gets a use.
 * It is added in memory, and at the end, where it moves no line.
 */
export function probeDefaults(file: SourceFile): void {
  const probes = file.getStatements().flatMap((node) => {
    const hasDefaults =
      isDeclaration(node) &&
      node.getName() &&
      isGeneric(node) &&
      parametersOf(node).every((each) => each.getDefault());
    return hasDefaults ? `\ndeclare var ${probeName(node)}: ${ownName(node)};` : [];
  });
  if (probes.length > 0) file.insertText(file.getEnd(), probes.join(''));
}

const probeOf = (declaration: Declaration): Node | undefined =>
  Node.isSourceFile(declaration.getParent())
    ? declaration.getSourceFile().getVariableDeclaration(probeName(declaration))
    : undefined;

export const lacksArguments = (declaration: Declaration): boolean =>
  isGeneric(declaration) && !probeOf(declaration);

export const typeOf = (declaration: Declaration): Type =>
  ((isGeneric(declaration) ? probeOf(declaration) : undefined) ?? declaration).getType();

/** The type as it is written, where that needs no arguments filled in. */
export const writtenTypeOf = (declaration: Declaration): TypeNode | undefined =>
  (Node.isTypeAliasDeclaration(declaration) || Node.isPropertySignature(declaration)) &&
  !isGeneric(declaration)
    ? declaration.getTypeNode()
    : undefined;

/** The user's own declaration that a name stands for, if it can become a struct or a type of that name. */
export function declarationOf(symbol: Symbol | undefined): Declaration | undefined {
  const declaration = (symbol?.getAliasedSymbol() ?? symbol)
    ?.getDeclarations()
    .map((node) =>
      Node.isTypeLiteral(node) && isSchemaEntry(node.getParent()) ? node.getParent() : node,
    )
    .find(isDeclaration);
  return declaration && !lacksArguments(declaration) && !isFromLibrary(declaration)
    ? declaration
    : undefined;
}

/** The declaration that a type is. A generic counts only with its defaults. */
export function declarationOfType(type: Type): Declaration | undefined {
  const declaration = declarationOf(type.getAliasSymbol() ?? type.getSymbol());
  if (!declaration || !isGeneric(declaration)) return declaration;
  const argumentsOf = (each: Type): ts.Type[] =>
    (each.getAliasSymbol() ? each.getAliasTypeArguments() : each.getTypeArguments()).map(
      (part) => part.compilerType,
    );
  const [given, defaults] = [argumentsOf(type), argumentsOf(typeOf(declaration))];
  return parametersOf(declaration).every((_, index) => given[index] === defaults[index])
    ? declaration
    : undefined;
}

/** The declaration that a written type names: `User`, or `components['schemas']['User']`. */
export function declarationOfNode(node: TypeNode | undefined): Declaration | undefined {
  if (Node.isTypeReference(node) && node.getTypeArguments().length === 0) {
    return declarationOf(node.getTypeName().getSymbol());
  }
  if (!Node.isIndexedAccessTypeNode(node)) return undefined;
  const key = node.getIndexTypeNode().getType().getLiteralValue();
  return typeof key === 'string'
    ? declarationOf(node.getObjectTypeNode().getType().getProperty(key))
    : undefined;
}

/** Whether two types are one generic interface or class, with the same arguments. */
export function isSameInstance(one: Type, other: Type): boolean {
  const count = one.getTargetType()?.getTypeArguments().length ?? 0;
  const [ours, theirs] = [one.getTypeArguments(), other.getTypeArguments()];
  return (
    count > 0 &&
    one.getTargetType() === other.getTargetType() &&
    ours.slice(0, count).every((each, index) => each === theirs[index])
  );
}
