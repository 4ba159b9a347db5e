import { Node, type EnumDeclaration } from 'ts-morph';
import { dataMembers, descriptionOf, fieldCode, refuseMethodNames, restOption } from './fields';
import { fromNode } from './from-node';
import { fromType } from './from-type';
import {
  declarationOf,
  Inexpressible,
  isGeneric,
  isLibraryClass,
  isShape,
  type Declaration,
  type Scope,
} from './scope';
import { block, chain, docComment, keyText, literalText, quote, shapeCall } from './text';

const TAKEN_NAMES = ['t', 'Struct', 'Infer'];

interface Heading {
  readonly name: string;
  readonly isExported?: boolean;
  readonly isRecursive?: boolean;
}

/** The statements that a declaration becomes. */
export function renderDeclaration(
  declaration: Declaration,
  { name, isExported, isRecursive }: Heading,
  scope: Scope,
): string {
  const prefix = isExported ? 'export ' : '';
  if (isGeneric(declaration)) {
    throw new Inexpressible(
      declaration,
      'it is generic; export an alias with its type arguments filled in',
    );
  }
  if (TAKEN_NAMES.includes(name)) {
    throw new Inexpressible(declaration, 'structgate has an export of that name');
  }
  refuseMissingNames(declaration);
  const description = descriptionOf(declaration.getSymbol());
  const comment = description && docComment(description);

  if (Node.isEnumDeclaration(declaration)) {
    return `${comment}${prefix}enum ${name} ${enumBody(declaration)}`;
  }
  if (isShape(declaration.getType())) {
    return `${comment}${prefix}class ${name} extends ${baseClass(declaration, description, scope)} {}`;
  }

  const type = Node.isTypeAliasDeclaration(declaration)
    ? fromNode(declaration.getTypeNodeOrThrow(), scope, [])
    : fromType(declaration.getType(), declaration.getNameNode() ?? declaration, scope, []);
  const calls = [
    ...(type.isOptional ? ['optional()'] : []),
    ...(description ? [`describe(${quote(description)})`] : []),
  ];
  const output = isRecursive ? spelledOut(declaration, scope) : `Infer<typeof ${name}>`;
  return `${comment}${prefix}const ${name} = ${chain(type, calls).code};\n${prefix}type ${name} = ${output};`;
}

/** The checker takes a name that it cannot find for `any`, which would check nothing. */
function refuseMissingNames(declaration: Declaration): void {
  declaration.forEachDescendant((node, traversal) => {
    if (Node.isMethodDeclaration(node) || Node.isBlock(node)) traversal.skip();
    const isBase = Node.isExpressionWithTypeArguments(node);
    const name = isBase ? node.getExpression() : Node.isTypeReference(node) && node.getTypeName();
    if (!name || name.getText() === 'const') return;
    const symbol = name.getSymbol();
    if (!(symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations().length) {
      throw new Inexpressible(node, `${name.getText()} cannot be found`);
    }
  });
}

function enumBody(declaration: EnumDeclaration): string {
  const members = declaration.getMembers().map((member) => {
    const value = member.getValue();
    if (value === undefined) {
      throw new Inexpressible(member, `${member.getName()} has no constant value`);
    }
    return `${keyText(member.getSymbolOrThrow().getName())} = ${literalText(value)}`;
  });
  return block('{', members, '}');
}

/** The compiler cannot infer a type from a constant that mentions that type, so the source's is kept. */
function spelledOut(declaration: Exclude<Declaration, EnumDeclaration>, scope: Scope): string {
  const parts = Node.isTypeAliasDeclaration(declaration)
    ? [declaration.getTypeNodeOrThrow()]
    : declaration.getMembers();
  for (const reference of parts.flatMap((part) => [part, ...part.getDescendants()])) {
    const target =
      Node.isTypeReference(reference) && declarationOf(reference.getTypeName().getSymbol());
    if (target) scope.nameOf(target);
  }
  const text = parts.map((part) => part.getText()).join(' ');
  return Node.isTypeAliasDeclaration(declaration) ? text : `{ ${text} }`;
}

function baseClass(declaration: Declaration, description: string, scope: Scope): string {
  const type = declaration.getType();
  const bases = type.getBaseTypes();
  if (bases.some(isLibraryClass)) {
    throw new Inexpressible(declaration, 'it extends a built-in class');
  }
  const members = dataMembers(type);
  refuseMethodNames(members, declaration);
  const fieldsOf = (chosen: typeof members): string[] =>
    chosen.map((member) => fieldCode(member, declaration, scope, []));
  const rest = restOption(type, declaration, scope, []);

  const [onlyBase] = bases.length === 1 ? bases : [];
  const base = declarationOf(onlyBase?.getAliasSymbol() ?? onlyBase?.getSymbol());
  // `extend` takes no options, so a struct with some of its own spreads the fields of its base.
  const inherited =
    base && isShape(base.getType()) && scope.canExtend(base)
      ? dataMembers(base.getType())
      : undefined;
  const own = fieldsOf(members.filter((member) => !inherited?.includes(member)));
  if (base && inherited && !description && rest.length === 0) {
    return shapeCall(`${scope.nameOf(base)}.extend`, own, []);
  }

  const { rename } = scope.options;
  const options = [
    ...rest,
    ...(rename ? [`rename: ${quote(rename)}`] : []),
    ...(description ? [`description: ${quote(description)}`] : []),
  ];
  return shapeCall(
    'Struct',
    base && inherited ? [`...${scope.nameOf(base)}.fields`, ...own] : own,
    options,
  );
}
