import { Node, ts, type Symbol, type Type } from 'ts-morph';
import { Struct, t } from '../../core/index';
import { fromNode } from './from-node';
import { fromType } from './from-type';
import { hintFor } from './hints';
import { defaultArgument } from './initial-value';
import { Inexpressible, type Expression, type Scope } from './scope';
import { chain, itemCode, keyText, quote } from './text';

/** The members of a type that are data: a class's methods, accessors and private members are not. */
export const dataMembers = (type: Type): Symbol[] =>
  type.getProperties().filter((member) => {
    const [declaration] = member.getDeclarations();
    if (!declaration) return true;
    const isHidden =
      declaration.getCombinedModifierFlags() & ts.ModifierFlags.NonPublicAccessibilityModifier;
    const isBehaviour =
      Node.isMethodDeclaration(declaration) ||
      (member.hasFlags(ts.SymbolFlags.GetAccessor) &&
        Node.isClassDeclaration(declaration.getParent())) ||
      Node.isSetAccessorDeclaration(declaration);
    return !isHidden && !isBehaviour && !member.getName().startsWith('#');
  });

export const descriptionOf = (symbol: Symbol | undefined): string =>
  ts
    .displayPartsToString(symbol?.compilerSymbol.getDocumentationComment(undefined))
    .replace(/\r\n?/g, '\n')
    .trim();

/** The `rest` option, for a type with an index signature beside its fields. */
export function restOption(type: Type, at: Node, scope: Scope, outer: readonly Type[]): string[] {
  const rest = type.getStringIndexType() ?? type.getNumberIndexType();
  return rest ? [`rest: ${itemCode(fromType(rest, at, scope, outer))}`] : [];
}

const STRUCT_METHODS = Struct({}).prototype as object;

export function refuseMethodNames(members: readonly Symbol[], at: Node): void {
  const clash = members.find((member) => member.getName() in STRUCT_METHODS);
  if (clash) {
    throw new Inexpressible(
      clash.getDeclarations()[0] ?? at,
      `${clash.getName()} is the name of a method of every struct`,
    );
  }
}

/** One line of a shape: `name: t.string().optional()`. */
export function fieldCode(member: Symbol, at: Node, scope: Scope, outer: readonly Type[]): string {
  const name = member.getName();
  const place = member.getDeclarations()[0] ?? at;
  if (name.startsWith('__@') || name === '__proto__') {
    throw new Inexpressible(place, 'a field needs a name that JSON can carry');
  }
  const given = Node.isInitializerExpressionGetable(place) ? place.getInitializer() : undefined;
  const initializer = given?.getText() === 'undefined' ? undefined : given;
  const type = withHint(typeOfMember(member, at, scope, outer), name, initializer, place, scope);
  const description = descriptionOf(member);

  const calls = [
    initializer
      ? `default(${defaultArgument(initializer, scope)})`
      : (member.isOptional() || type.isOptional) && 'optional()',
    description && `describe(${quote(description)})`,
    member.getJsDocTags().some((tag) => tag.getName() === 'deprecated') && 'deprecated()',
  ];
  return `${keyText(name)}: ${chain(type, calls.filter((call) => typeof call === 'string' && call !== '') as string[]).code}`;
}

/** The type as it is written keeps names and order, unless a generic or a mapped type has changed it. */
function typeOfMember(member: Symbol, at: Node, scope: Scope, outer: readonly Type[]): Expression {
  const [declaration] = member.getDeclarations();
  const actual = member.getTypeAtLocation(at);
  const written =
    Node.isTyped(declaration) && !Node.isMethodSignature(declaration)
      ? declaration.getTypeNode()
      : undefined;
  const partsOf = (type: Type): unknown[] =>
    (type.isUnion() ? type.getUnionTypes() : [type])
      .filter((part) => !part.isUndefined())
      .map((part) => part.compilerType);
  const [ours, theirs] = [partsOf(actual), written ? partsOf(written.getType()) : []];
  const isAsWritten =
    written && ours.length === theirs.length && ours.every((part) => theirs.includes(part));
  return isAsWritten
    ? fromNode(written, scope, outer)
    : fromType(actual, declaration ?? at, scope, outer);
}

function withHint(
  type: Expression,
  name: string,
  initializer: Node | undefined,
  member: Node,
  scope: Scope,
): Expression {
  const isList = /^t\.(?:array|set)\(t\.string\(\)/.test(type.code);
  const hint =
    scope.options.hints !== false &&
    (isList || type.code.startsWith('t.string()')) &&
    hintFor(name, isList);
  if (!hint) return type;
  // A default such as '' would not pass the check.
  const defaults = initializer
    ? [initializer, ...initializer.getDescendants()].map((node) => node.getType().getLiteralValue())
    : [];
  if (
    defaults.some((value) => typeof value === 'string' && !t.string()[hint]().safeParse(value).ok)
  ) {
    return type;
  }
  scope.noteHint(member, name, hint);
  return { ...type, code: type.code.replace('t.string()', `t.string().${hint}()`) };
}
