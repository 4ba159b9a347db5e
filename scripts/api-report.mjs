// Writes the public declarations in dist/ to one file, so that any change to them shows in a diff.
// They are sorted by name and hold no paths or comments, so moving code changes nothing.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

const [target = 'test/released/declarations.txt'] = process.argv.slice(2);

const { name: packageName, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({ entry: packageName + path.slice(1), file: resolve(types) }));

const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.Node16, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const isOurs = (node) => resolve(node.getSourceFile().fileName).startsWith(resolve('dist'));
const isAlias = (symbol) => (symbol.flags & ts.SymbolFlags.Alias) !== 0;
const targetOf = (symbol) => (isAlias(symbol) ? checker.getAliasedSymbol(symbol) : symbol);
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const sorted = (texts) => [...new Set(texts)].sort();

/** The top-level statements of ours that declare a symbol. */
const statementsOf = (symbol) =>
  (symbol.declarations ?? [])
    .map(statementOf)
    .filter((node) => isOurs(node) && node.parent && ts.isSourceFile(node.parent));

const isValue = (symbol) =>
  isAlias(symbol)
    ? !symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration) &&
      isValue(checker.getImmediateAliasedSymbol(symbol))
    : (symbol.flags & ts.SymbolFlags.Value) !== 0;

/** What a module exports, with the members of a namespace as `t.string`. */
const exportsOf = (module, prefix = '') =>
  checker.getExportsOfModule(module).flatMap((exported) => {
    const symbol = targetOf(exported);
    const name = prefix + exported.name;
    return symbol.declarations.some(ts.isSourceFile)
      ? exportsOf(symbol, `${name}.`)
      : [{ name, symbol, isValue: isValue(exported) }];
  });

/** The `declare module` and `declare global` blocks that importing a file brings along. */
function augmentationsOf(file) {
  const files = new Set([file]);
  for (const { imports } of files) {
    const found = imports.flatMap((path) => checker.getSymbolAtLocation(path)?.declarations ?? []);
    for (const next of found.filter(ts.isSourceFile).filter(isOurs)) files.add(next);
  }
  return [...files].flatMap(({ statements }) => statements.filter(ts.isAmbientModule));
}

/** A statement's text. What it refers to is added to `symbols` and `imports`. */
function print(statement, { symbols, imports, values }) {
  const isOpaque = ts.isClassDeclaration(statement) && !values.has(statement);
  const transformer = (context) =>
    function visit(node) {
      // Nobody can call the constructor of a class that is only a type, and it names the internals.
      if (isOpaque && ts.isConstructorDeclaration(node)) return undefined;
      if ([ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DeclareKeyword].includes(node.kind)) return;
      if (ts.isImportTypeNode(node) && node.argument.literal.text.startsWith('.')) {
        const create = node.isTypeOf ? 'createTypeQueryNode' : 'createTypeReferenceNode';
        return ts.factory[create](visit(node.qualifier), node.typeArguments?.map(visit));
      }
      if (ts.isStringLiteral(node)) return ts.factory.createStringLiteral(node.text, true);
      const used = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (!used) return ts.visitEachChild(node, visit, context);

      const symbol = targetOf(used);
      if (statementsOf(symbol).length > 0) {
        symbols.add(symbol);
        return ts.factory.createIdentifier(symbol.name);
      }
      const [declaration] = used.declarations ?? [];
      const from = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier.text;
      if (from && !from.startsWith('.')) {
        imports.add(`import ${declaration.getText()} from '${from}'`);
      }
      return node;
    };
  const [result] = ts.transform(statement, [transformer]).transformed;
  return printer.printNode(ts.EmitHint.Unspecified, result, statement.getSourceFile());
}

const entriesByText = new Map();

const lists = entries.map(({ entry, file }) => {
  const source = program.getSourceFile(file);
  const exported = exportsOf(checker.getSymbolAtLocation(source));
  const reached = {
    symbols: new Set(exported.map(({ symbol }) => symbol)),
    imports: new Set(),
    values: new Set(exported.flatMap((each) => (each.isValue ? statementsOf(each.symbol) : []))),
  };
  const augmentations = augmentationsOf(source).map((block) => print(block, reached));

  // The set grows while it is walked.
  for (const symbol of reached.symbols) {
    const texts = statementsOf(symbol).map((statement) => print(statement, reached));
    const key = `${symbol.name}\n${texts.join('\n')}`;
    entriesByText.set(key, [...(entriesByText.get(key) ?? []), entry]);
  }

  const names = exported.map(({ name, symbol, isValue }) => {
    const renamed = name.split('.').at(-1) === symbol.name ? '' : `${symbol.name} as `;
    return `export ${isValue ? '' : 'type '}${renamed}${name}`;
  });
  return [`# ${entry}\n`, ...[reached.imports, names, augmentations].flatMap(sorted)].join('\n');
});

const keys = sorted(entriesByText.keys());
const nameOf = (key) => key.slice(0, key.indexOf('\n'));
const declarations = keys.map((key) => {
  const name = nameOf(key);
  const isShared = keys.some((other) => other !== key && nameOf(other) === name);
  const owners = isShared ? `## in ${sorted(entriesByText.get(key)).join(', ')}\n` : '';
  return owners + key.slice(name.length + 1);
});

const heading = '# The public declarations, as `npm run api` writes them';
writeFileSync(target, `${[heading, ...lists, '# Declarations', ...declarations].join('\n\n')}\n`);
