import { Node, SyntaxKind, type ClassDeclaration, type Decorator } from 'ts-morph';

/** A decorator, by the name that its package exports it under. */
export interface Use {
  readonly node: Decorator;
  readonly name: string;
  readonly from: string;
  /** The arguments before the options. */
  readonly values: readonly Node[];
  /** The properties of all its object arguments. */
  readonly options: ReadonlyMap<string, Node>;
}

/** The import is read as it is written, so the package need not be installed. */
function useOf(node: Decorator): Use {
  const [imported] =
    node.getFirstDescendantByKind(SyntaxKind.Identifier)?.getSymbol()?.getDeclarations() ?? [];
  const from =
    imported?.getFirstAncestorByKind(SyntaxKind.ImportDeclaration)?.getModuleSpecifierValue() ?? '';
  const all = node.getArguments();
  const properties = all.flatMap((each) =>
    Node.isObjectLiteralExpression(each) ? each.getProperties() : [],
  );
  return {
    node,
    name: Node.isImportSpecifier(imported) ? imported.getName() : node.getName(),
    from: from.replace(/^@nestjs\/(?=class-)/, ''),
    values: all.filter(
      (each) => !Node.isObjectLiteralExpression(each) && each.getText() !== 'undefined',
    ),
    options: new Map(
      properties.map((each) => [
        each.getSymbol()?.getName() ?? each.getText(),
        each.asKind(SyntaxKind.PropertyAssignment)?.getInitializer() ?? each,
      ]),
    ),
  };
}

export const ownUses = (node: Node | undefined): Use[] =>
  Node.isDecoratable(node) ? node.getDecorators().map(useOf) : [];

/** What decides whether a field is checked at all, as opposed to how. */
const groupOf = ({ from, name }: Use): string =>
  from !== 'class-validator' ||
  ['IsOptional', 'ValidateIf', 'IsDefined', 'ValidateNested'].includes(name)
    ? name
    : 'checks';

/** A class and its bases, nearest first. */
export const lineageOf = (node: Node | undefined): ClassDeclaration[] =>
  Node.isClassDeclaration(node) ? [node, ...lineageOf(node.getBaseClass())] : [];

/** A property that is declared again keeps those decorators of its base that it does not replace. */
export function usesOn(property: Node, name: string): Use[] {
  const uses = ownUses(property);
  for (const owner of lineageOf(property.getParent()).slice(1)) {
    const replaced = uses.map(groupOf);
    uses.push(
      ...ownUses(owner.getProperty(name)).filter((use) => !replaced.includes(groupOf(use))),
    );
  }
  return uses;
}

export const isSet = ({ options }: Use, name: string): boolean =>
  options.get(name)?.getText() === 'true';

export const isValidator = ({ from }: Use): boolean => from === 'class-validator';
