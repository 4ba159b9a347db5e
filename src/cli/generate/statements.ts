import { Node, ts, type EnumDeclaration, type Symbol } from 'ts-morph';
import { reference } from './combine';
import { descriptionOf, withFormat } from './comments';
import {
  declarationOfType,
  lacksArguments,
  typeOf,
  writtenTypeOf,
  type Declaration,
} from './declarations';
import { fieldsOf, restOption } from './fields';
import { fromNode } from './from-node';
import { fromType } from './from-type';
import { isBuiltInClass } from './packages';
import { Inexpressible, type Scope } from './scope';
import { aliasedStruct, dataMembers, isShape } from './shapes';
import {
  block,
  chain,
  docComment,
  itemOutput,
  keyText,
  literalText,
  quote,
  shapeCall,
} from './text';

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
  if (lacksArguments(declaration)) {
    throw new Inexpressible(
      declaration,
      'it is generic; export an alias with its type arguments filled in',
    );
  }
  if (TAKEN_NAMES.includes(name)) {
    throw new Inexpressible(declaration, 'structgate has an export of that name');
  }
  rejectMissingNames(declaration);
  const description = descriptionOf(declaration.getSymbol());
  const comment = description && docComment(description);
  const constant = (code: string, output: string): string =>
    `${comment}${prefix}const ${name} = ${code};\n${prefix}type ${name} = ${output};`;

  if (Node.isEnumDeclaration(declaration)) {
    return `${comment}${prefix}enum ${name} ${enumBody(declaration)}`;
  }
  if (aliasedStruct(declaration)) {
    const { code, output } = reference(declaration, scope);
    return constant(code, output);
  }
  if (isShape(typeOf(declaration))) {
    return `${comment}${prefix}class ${name} extends ${baseClass(declaration, description, { ...scope, current: declaration })} {}`;
  }

  const written = writtenTypeOf(declaration);
  const type = written
    ? withFormat(fromNode(written, scope, []), declaration.getSymbol())
    : fromType(typeOf(declaration), declaration.getNameNode() ?? declaration, scope, []);
  const calls = [
    ...(type.isOptional ? ['optional()'] : []),
    ...(description ? [`describe(${quote(description)})`] : []),
  ];
  // The compiler cannot infer a type from a constant that mentions that type.
  const { code } = chain(type, calls);
  return isRecursive
    ? constant(
        code.replace(`t.lazy<${type.output}>`, () => `t.lazy<${name}>`),
        itemOutput(type),
      )
    : constant(code, `Infer<typeof ${name}>`);
}

/** The checker takes a name that it cannot find for `any`, which would check nothing. */
function rejectMissingNames(declaration: Declaration): void {
  declaration.forEachDescendant((node, traversal) => {
    const isHidden =
      Node.isPropertyDeclaration(node) &&
      node.getCombinedModifierFlags() &
        (ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Static);
    if (
      isHidden ||
      Node.isMethodDeclaration(node) ||
      Node.isBlock(node) ||
      Node.isDecorator(node)
    ) {
      traversal.skip();
    }
    const isBase =
      Node.isExpressionWithTypeArguments(node) && !Node.isCallExpression(node.getExpression());
    const name = isBase ? node.getExpression() : Node.isTypeReference(node) && node.getTypeName();
    if (!name || name.getText() === 'const') return;
    const symbol = name.getSymbol();
    if (!(symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations().length) {
      throw new Inexpressible(node, `${name.getText()} cannot be found`);
    }
  });
  const base = Node.isClassDeclaration(declaration)
    ? declaration.getExtends()?.getExpression()
    : undefined;
  if (base?.getType().isAny()) throw new Inexpressible(base, `${base.getText()} cannot be found`);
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

function baseClass(declaration: Declaration, description: string, scope: Scope): string {
  const type = typeOf(declaration);
  const bases = (type.getTargetType() ?? type).getBaseTypes();
  if (bases.some(isBuiltInClass)) {
    throw new Inexpressible(declaration, 'it extends a built-in class');
  }
  const members = dataMembers(type, declaration);
  const rest = restOption(type, declaration, scope, []);

  const [onlyBase] = bases.length === 1 ? bases : [];
  const base = onlyBase && declarationOfType(onlyBase);
  const ofBase = base && isShape(typeOf(base)) ? dataMembers(typeOf(base), base) : undefined;
  const codeOf = (chosen: readonly Symbol[]): string[] =>
    fieldsOf(chosen, declaration, scope, []).map(({ code }) => code);
  // `extend` can replace a field, but not take one away.
  const isKept = (member: Symbol): boolean => {
    const own = members.find((each) => each.getName() === member.getName());
    return own === member || (own !== undefined && codeOf([own]).length > 0);
  };
  const inherited = base && ofBase?.every(isKept) && scope.canExtend(base) ? ofBase : undefined;
  const own = codeOf(members.filter((member) => !inherited?.includes(member)));
  // `extend` takes no options, so a struct with some of its own spreads the fields of its base.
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
