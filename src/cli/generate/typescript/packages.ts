import type { Node, Project, Type } from 'ts-morph';

const inputPackages = new WeakMap<Project, string | undefined>();

const packageOf = (path: string): string | undefined =>
  /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll('\\', '/'))?.[0];

/** An installed package that is itself the input is no library: its types keep their names. */
export function markInput(project: Project, root: string): void {
  inputPackages.set(project, packageOf(root));
}

export function isFromLibrary(node: Node): boolean {
  const home = packageOf(node.getSourceFile().getFilePath());
  return home !== undefined && home !== inputPackages.get(node.getProject());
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

/** A class of the language's own, as opposed to an ORM's base class. */
export const isBuiltInClass = (type: Type): boolean =>
  isLibraryClass(type) &&
  type
    .getSymbolOrThrow()
    .getDeclarations()
    .some((node) => /^lib\..*\.d\.ts$/.test(node.getSourceFile().getBaseName()));

const BUFFER = `interface Buffer extends Uint8Array {}
declare var Buffer: unknown;
declare module 'buffer' { export { Buffer }; }
declare module 'node:buffer' { export { Buffer }; }`;

/** The one name of Node's that data has. All of @types/node is slow to load, and may not be there. */
export function declareBuffer(project: Project): void {
  project.createSourceFile('/node_modules/buffer-declaration/index.d.ts', BUFFER);
}
