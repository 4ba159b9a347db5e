import {
  Node,
  type ClassDeclaration,
  type EnumDeclaration,
  type InterfaceDeclaration,
  type Symbol,
  type Type,
  type TypeAliasDeclaration,
} from 'ts-morph';
import type { GenerateOptions, Place } from './report';

export type Declaration =
  InterfaceDeclaration | ClassDeclaration | TypeAliasDeclaration | EnumDeclaration;

/** The source of a type, such as `t.array(Item)`. */
export interface Expression {
  readonly code: string;
  /** A struct class by its name, which has none of a type's methods. */
  readonly isClass?: boolean;
  /** The TypeScript type had `undefined` in it. */
  readonly isOptional?: boolean;
}

/** What rendering a declaration needs of the file around it. */
export interface Scope {
  readonly options: GenerateOptions;
  /** The name of a declaration in this file. */
  nameOf(declaration: Declaration): string;
  /** Whether it is sure to be defined by the time that the current one is. */
  isReady(declaration: Declaration): boolean;
  /** Whether a base can be extended. If not, its fields are repeated. */
  canExtend(base: Declaration): boolean;
  noteHint(member: Node, field: string, method: string): void;
}

export const placeOf = (node: Node): Place => ({
  file: node.getSourceFile().getFilePath(),
  line: node.getStartLineNumber(),
});

/** Thrown for what no struct can say. */
export class Inexpressible extends Error {
  readonly place: Place;

  constructor(node: Node, reason: string) {
    super(reason);
    this.place = placeOf(node);
  }
}

export const isDeclaration = (node: Node): node is Declaration =>
  Node.isInterfaceDeclaration(node) ||
  Node.isClassDeclaration(node) ||
  Node.isTypeAliasDeclaration(node) ||
  Node.isEnumDeclaration(node);

export const isGeneric = (declaration: Declaration): boolean =>
  !Node.isEnumDeclaration(declaration) && declaration.getTypeParameters().length > 0;

export const isFromLibrary = (node: Node): boolean => node.getSourceFile().isInNodeModules();

/** The user's own declaration that a name stands for, if it can become a struct or a type of that name. */
export function declarationOf(symbol: Symbol | undefined): Declaration | undefined {
  const declaration = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations().find(isDeclaration);
  return declaration && !isGeneric(declaration) && !isFromLibrary(declaration)
    ? declaration
    : undefined;
}

/** Date, Map, Promise and their like, whose members are no data. */
export function isLibraryClass(type: Type): boolean {
  const symbol = type.getSymbol();
  const isNamed = (type.getTargetType() ?? type).isClassOrInterface();
  if (!isNamed || !symbol?.getDeclarations().some(isFromLibrary)) return false;
  return (
    symbol.getValueDeclaration() !== undefined ||
    /^Readonly(?:Array|Set|Map)$/.test(symbol.getName())
  );
}

/** Whether a type is an object with fields, as opposed to a list, a record or a function. */
export function isShape(type: Type): boolean {
  const isRecord =
    type.getProperties().length === 0 && (type.getStringIndexType() ?? type.getNumberIndexType());
  const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  const parts = type.isIntersection() ? type.getIntersectionTypes() : [type];
  return (
    !isRecord &&
    !isCallable &&
    parts.every((part) => part.isObject() && !part.isTuple() && !isLibraryClass(part))
  );
}
