import type { SourceFile } from 'ts-morph';
import { allowsTsImports, importPath } from '../output/import-path';
import type { GenerateOptions, GenerateReport } from '../output/report';
import { libraryImport } from '../printer/statements';
import { quote } from '../printer/text';
import { wrapLines } from '../printer/wrap';
import { isExported, ownName, type Declaration } from './declarations';
import { reachability, type Plan } from './plan';
import { placeOf, type Scope } from './scope';
import { renderDeclaration } from './statements';

type Remarks = { [Kind in 'hints' | 'warnings' | 'errors']: GenerateReport[Kind][number][] };

type Reaches = (from: Declaration, to: Declaration) => boolean;

/** The text of the file that holds one source file's structs. */
export function renderModule(
  file: SourceFile,
  plan: Plan,
  pathOf: (file: SourceFile) => string,
  options: GenerateOptions,
): Remarks & { text: string } {
  const declaredIn = (home: SourceFile): Declaration[] =>
    [...plan.needs.keys()]
      .filter((declaration) => declaration.getSourceFile() === home)
      .sort((a, b) => a.getPos() - b.getPos());
  const importsOf = (home: SourceFile): SourceFile[] =>
    declaredIn(home)
      .flatMap((declaration) => usedBy(declaration, plan).map((used) => used.getSourceFile()))
      .filter((other) => other !== home);

  const names = new Map<Declaration, string>();
  const defined = new Set<Declaration>();
  const remarks: Remarks = { hints: [], warnings: [], errors: [] };
  const fileReaches = reachability(importsOf);
  const reaches = reachability((each: Declaration) => usedBy(each, plan));
  // Files that import each other may be loaded in either order.
  const isReady = (declaration: Declaration): boolean =>
    declaration.getSourceFile() === file
      ? defined.has(declaration)
      : !fileReaches(declaration.getSourceFile(), file);
  const scope: Scope = {
    options,
    nameOf: (declaration) => uniqueName(declaration, names),
    isReady,
    canExtend: isReady,
    noteHint: () => undefined,
    report: (kind, at, message) => remarks[kind].push({ ...placeOf(at), message }),
  };

  const declarations = inOrderOfUse(declaredIn(file), plan, reaches);
  for (const declaration of declaredIn(file)) uniqueName(declaration, names);
  const statements = declarations.map((declaration) => {
    const isShared =
      isExported(declaration) ||
      [...plan.needs].some(
        ([user, { types }]) => user.getSourceFile() !== file && types.has(declaration),
      );
    const isRecursive = reaches(declaration, declaration);
    const text = renderDeclaration(
      declaration,
      { name: scope.nameOf(declaration), isExported: isShared, isRecursive },
      {
        ...scope,
        noteHint: (member, field, method) =>
          remarks.hints.push({
            ...placeOf(member),
            field: `${ownName(declaration)}.${field}`,
            method,
          }),
      },
    );
    defined.add(declaration);
    return text;
  });

  const body = statements.join('\n\n');
  const imports = [...libraryImport(body), ...siblingImports(file, names, pathOf)];
  const text = wrapLines([imports.join('\n'), body].filter(Boolean).join('\n\n'));
  return { text: `${text}\n`, ...remarks };
}

const usedBy = (declaration: Declaration, { needs }: Plan): Declaration[] => [
  ...(needs.get(declaration)?.types ?? []),
];

function uniqueName(declaration: Declaration, names: Map<Declaration, string>): string {
  let name = names.get(declaration);
  if (name === undefined) {
    const taken = new Set(names.values());
    name = ownName(declaration);
    for (let count = 2; taken.has(name); count++) name = `${ownName(declaration)}${count}`;
    names.set(declaration, name);
  }
  return name;
}

/** The source's order, but with what a declaration uses before it, unless that goes in a circle. */
function inOrderOfUse(
  declarations: readonly Declaration[],
  plan: Plan,
  reaches: Reaches,
): Declaration[] {
  const ordered = new Set<Declaration>();
  function visit(declaration: Declaration): void {
    if (ordered.has(declaration) || !declarations.includes(declaration)) return;
    for (const used of usedBy(declaration, plan)) {
      const isBase = plan.needs.get(declaration)?.bases.has(used);
      if (isBase || !reaches(used, declaration)) visit(used);
    }
    ordered.add(declaration);
  }
  declarations.forEach(visit);
  return [...ordered];
}

/** How the source names the files beside it. Node runs TypeScript only if an import ends in `.ts`. */
function importExtensionOf(file: SourceFile, output: string): 'js' | 'ts' | undefined {
  const specifiers = file.getImportStringLiterals().map((literal) => literal.getLiteralValue());
  const imports = (ending: RegExp): boolean => specifiers.some((each) => ending.test(each));
  if (imports(/^\..*\.js$/)) return 'js';
  return imports(/^\..*\.[cm]?ts$/) || allowsTsImports(output) ? 'ts' : undefined;
}

function siblingImports(
  file: SourceFile,
  names: ReadonlyMap<Declaration, string>,
  pathOf: (file: SourceFile) => string,
): string[] {
  const byFile = new Map<SourceFile, string[]>();
  for (const [declaration, name] of names) {
    const home = declaration.getSourceFile();
    const specifier = name === ownName(declaration) ? name : `${ownName(declaration)} as ${name}`;
    if (home !== file) byFile.set(home, [...(byFile.get(home) ?? []), specifier]);
  }
  if (byFile.size === 0) return [];
  const extension = importExtensionOf(file, pathOf(file));
  return Array.from(
    byFile,
    ([home, specifiers]) =>
      `import { ${specifiers.sort().join(', ')} } from ${quote(importPath(pathOf(file), pathOf(home), extension))};`,
  );
}
