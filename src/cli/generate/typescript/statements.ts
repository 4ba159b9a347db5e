import { Node, ts, type EnumDeclaration, type Symbol } from 'ts-morph';
import { call, chain, type Field, type Shape } from '../printer/description';
import { classStatement, constantStatements, statement, type Heading } from '../printer/statements';
import { block, keyText, valueText } from '../printer/text';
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

const TAKEN_NAMES = ['t', 'Struct', 'Infer'];

/** The statements that a declaration becomes. */
export function renderDeclaration(declaration: Declaration, given: Heading, scope: Scope): string {
  const { name } = given;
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
  const heading = { ...given, comment: description };

  if (Node.isEnumDeclaration(declaration)) {
    return statement(heading, `enum ${name} ${enumBody(declaration)}`);
  }
  if (aliasedStruct(declaration)) return constantStatements(heading, reference(declaration, scope));
  if (isShape(typeOf(declaration))) {
    return classStatement(
      heading,
      structOf(declaration, description, { ...scope, current: declaration }),
    );
  }

  const written = writtenTypeOf(declaration);
  const type = written
    ? withFormat(fromNode(written, scope, []), declaration.getSymbol())
    : fromType(typeOf(declaration), declaration.getNameNode() ?? declaration, scope, []);
  const calls = [
    ...(type.isOptional ? ['optional()'] : []),
    ...(description ? [call('describe', description)] : []),
  ];
  return constantStatements(heading, chain(type, calls));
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
    return `${keyText(member.getSymbolOrThrow().getName())} = ${valueText(value)}`;
  });
  return block('{', members, '}');
}

function structOf(declaration: Declaration, description: string, scope: Scope): Shape {
  const type = typeOf(declaration);
  const bases = (type.getTargetType() ?? type).getBaseTypes();
  if (bases.some(isBuiltInClass)) {
    throw new Inexpressible(declaration, 'it extends a built-in class');
  }
  const members = dataMembers(type, declaration);
  const { rest, options } = restOption(type, declaration, scope, []);

  const [onlyBase] = bases.length === 1 ? bases : [];
  const base = onlyBase && declarationOfType(onlyBase);
  const ofBase = base && isShape(typeOf(base)) ? dataMembers(typeOf(base), base) : undefined;
  const fieldsFor = (chosen: readonly Symbol[]): Field[] =>
    fieldsOf(chosen, declaration, scope, []);
  // `extend` can replace a field, but not take one away.
  const isKept = (member: Symbol): boolean => {
    const own = members.find((each) => each.getName() === member.getName());
    return own === member || (own !== undefined && fieldsFor([own]).length > 0);
  };
  const inherited = base && ofBase?.every(isKept) && scope.canExtend(base) ? ofBase : undefined;
  const fields = fieldsFor(members.filter((member) => !inherited?.includes(member)));
  const parent = base && inherited && scope.nameOf(base);
  // A struct that only extends its base has that one's `rename`.
  const rename = (!parent || description || rest || options) && scope.options.rename;
  return {
    form: 'shape',
    fields,
    base: parent,
    rest,
    options: { ...options, ...(rename && { rename }), ...(description && { description }) },
  };
}
