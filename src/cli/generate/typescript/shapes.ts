import { Node, ts, type Symbol, type Type } from 'ts-morph';
import { declarationOfNode, typeOf, writtenTypeOf, type Declaration } from './declarations';
import { isFromLibrary, isLibraryClass } from './packages';

export const partsOf = (type: Type): Type[] => (type.isUnion() ? type.getUnionTypes() : [type]);

/** `never`, `undefined` and `void`: nothing that can be sent. */
export const isAbsent = (type: Type): boolean =>
  partsOf(type).every((part) => part.isNever() || part.isUndefined() || part.isVoid());

/** The checker tells only of string and number keys, and not of a template such as `x-${string}`. */
export const indexTypeOf = (type: Type): Type | undefined =>
  type.getStringIndexType() ??
  type.getNumberIndexType() ??
  type
    .getSymbol()
    ?.getDeclarations()
    .find((node) => Node.isTypeElementMembered(node))
    ?.getIndexSignatures()[0]
    ?.getReturnType();

const isCallable = (type: Type): boolean =>
  type.getCallSignatures().length + type.getConstructSignatures().length > 0;

/** `any`, `unknown`, and `{}`, which to the compiler is any value at all. */
export const isOpen = (type: Type): boolean =>
  type.isAny() ||
  type.isUnknown() ||
  (type.isObject() &&
    !type.isClass() &&
    type.getProperties().length === 0 &&
    !indexTypeOf(type) &&
    !isCallable(type));

/** Whether a type is an object with fields, as opposed to a list, a record or a function. */
export function isShape(type: Type): boolean {
  const isRecord = type.getProperties().length === 0 && indexTypeOf(type);
  const parts = type.isIntersection()
    ? type.getIntersectionTypes().filter((part) => !(part.getFlags() & ts.TypeFlags.NonPrimitive))
    : [type];
  return (
    !isRecord &&
    !isOpen(type) &&
    !isCallable(type) &&
    parts.every((part) => part.isObject() && !part.isTuple() && !isLibraryClass(part))
  );
}

/** The struct that `type Alias = Leaf` is another name for. */
export function aliasedStruct(declaration: Declaration): Declaration | undefined {
  const target = declarationOfNode(writtenTypeOf(declaration));
  return target && isShape(typeOf(target)) ? (aliasedStruct(target) ?? target) : undefined;
}

function isData(member: Symbol): boolean {
  const [declaration] = member.getDeclarations();
  if (!declaration) return true;
  const isOfClass = Node.isClassDeclaration(declaration.getParent());
  const isHidden =
    declaration.getCombinedModifierFlags() & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isBehaviour =
    Node.isMethodDeclaration(declaration) ||
    (isOfClass && member.hasFlags(ts.SymbolFlags.GetAccessor)) ||
    Node.isSetAccessorDeclaration(declaration);
  const isBookkeeping = isOfClass && isFromLibrary(declaration);
  return !isHidden && !isBehaviour && !isBookkeeping && !member.getName().startsWith('#');
}

/** The members of a type that can be sent. A class's methods, accessors and private members cannot, nor what it has from an ORM's base. */
export const dataMembers = (type: Type, at: Node): Symbol[] =>
  type
    .getProperties()
    .filter((member) => isData(member) && !isAbsent(member.getTypeAtLocation(at)));
