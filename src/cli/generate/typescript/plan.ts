import { ts, type Node, type SourceFile } from 'ts-morph';
import type { GenerateOptions, GenerateReport } from '../output/report';
import {
  declarationOf,
  hoist,
  isDeclaration,
  ownName,
  schemaEntries,
  type Declaration,
} from './declarations';
import { Inexpressible, NamelessRecursion, placeOf, type Scope } from './scope';
import { renderDeclaration } from './statements';

/** What a declaration refers to. */
export interface Needs {
  readonly types: Set<Declaration>;
  /** Those that cannot wait behind `t.lazy`. */
  readonly bases: Set<Declaration>;
}

/** The declarations that can be generated: the exported ones, and all that they refer to. */
export interface Plan {
  readonly needs: ReadonlyMap<Declaration, Needs>;
  readonly files: readonly SourceFile[];
  readonly errors: GenerateReport['errors'];
}

export function planDeclarations(sources: readonly SourceFile[], options: GenerateOptions): Plan {
  const errors = sources.flatMap(syntaxErrors);
  const needs = new Map<Declaration, Needs>();
  const queue = new Set(
    sources.filter((file) => syntaxErrors(file).length === 0).flatMap(exportedDeclarations),
  );

  for (const declaration of queue) {
    try {
      const found = needsOf(declaration, options);
      needs.set(declaration, found);
      for (const type of found.types) queue.add(type);
    } catch (error) {
      if (error instanceof NamelessRecursion && hoist(error.node)) {
        return planDeclarations(sources, options);
      }
      if (!(error instanceof Inexpressible)) throw error;
      errors.push({
        ...error.place,
        message: `${ownName(declaration)} is left out: ${error.message}`,
      });
    }
  }

  // Leaving one out may leave out those that use it, and so on.
  for (let size = Infinity; needs.size < size;) {
    size = needs.size;
    for (const [declaration, { types }] of needs) {
      const missing = [...types].find((type) => !needs.has(type));
      if (!missing) continue;
      needs.delete(declaration);
      errors.push({
        ...placeOf(declaration),
        message: `${ownName(declaration)} is left out: it uses ${ownName(missing)}`,
      });
    }
  }
  return {
    needs,
    errors,
    files: [...new Set([...needs.keys()].map((declaration) => declaration.getSourceFile()))],
  };
}

function syntaxErrors(file: SourceFile): Plan['errors'][number][] {
  const [first] = file.getProject().getProgram().getSyntacticDiagnostics(file);
  const message = first && ts.flattenDiagnosticMessageText(first.compilerObject.messageText, ' ');
  return message ? [{ file: file.getFilePath(), line: first.getLineNumber(), message }] : [];
}

function exportedDeclarations(file: SourceFile): Declaration[] {
  const exported = [
    ...schemaEntries(file),
    ...[...file.getExportedDeclarations().values()].flat<Node[][]>().filter(isDeclaration),
  ];
  // An interface may be declared in several parts. The first stands for all.
  return exported.map((declaration) => declarationOf(declaration.getSymbol()) ?? declaration);
}

/** Renders a declaration, with and without its base, to see what it asks for. */
function needsOf(declaration: Declaration, options: GenerateOptions): Needs {
  const needs: Needs = { types: new Set(), bases: new Set() };
  for (const extendsBase of [true, false]) {
    const scope: Scope = {
      options,
      nameOf(other) {
        needs.types.add(other);
        return ownName(other);
      },
      isReady: () => true,
      canExtend: (base) => extendsBase && needs.bases.add(base).has(base),
      noteHint: () => undefined,
      report: () => undefined,
    };
    renderDeclaration(declaration, { name: ownName(declaration) }, scope);
  }
  return needs;
}

/** Tells whether following `next` from one thing leads to another. */
export function reachability<Thing>(
  next: (thing: Thing) => Iterable<Thing>,
): (from: Thing, to: Thing) => boolean {
  const known = new Map<Thing, Set<Thing>>();
  return (from, to) => {
    let reached = known.get(from);
    if (!reached) {
      reached = new Set(next(from));
      for (const thing of reached) for (const further of next(thing)) reached.add(further);
      known.set(from, reached);
    }
    return reached.has(to);
  };
}
