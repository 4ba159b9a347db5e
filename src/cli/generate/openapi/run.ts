import { basename, dirname, relative, resolve } from 'node:path';
import { Files } from '../document/files';
import { MAX_DEPTH, type Node } from '../document/node';
import { Catalogue } from '../json-schema/catalogue';
import { describeAll } from '../json-schema/directions';
import { COMBINING } from '../json-schema/key-rules';
import { assertionsOf } from '../json-schema/keywords';
import { SchemaModule } from '../json-schema/module';
import { importPath, importsTypeScript } from '../output/import-path';
import type { Generated, GenerateOptions } from '../output/report';
import { MARK } from '../output/write';
import { libraryImport } from '../printer/statements';
import { quote } from '../printer/text';
import { wrapLines } from '../printer/wrap';
import { mapTypes, operationStatements, typesOf } from './module';
import { operationsOf } from './operations';

/** Generates from an OpenAPI document or a JSON Schema. Nothing in it has a say in where the files go. */
export function fromDocument(input: string, { out, rename }: GenerateOptions): Generated {
  if (rename !== undefined) {
    throw new Error('rename is for TypeScript; a document has its wire names already');
  }
  const pathOf = (name: string): string => resolve(out ?? dirname(input), name);
  const fileOf = (
    name: string,
    statements: readonly string[],
    imports: readonly string[] = [],
  ) => ({
    path: pathOf(name),
    text: moduleText(basename(input), statements, imports),
  });
  try {
    const files = new Files(input);
    const { catalogue, isOpenApi } = catalogueOf(files);
    const { operations: described = [], errors = [] } = isOpenApi ? operationsOf(catalogue) : {};
    const { types, forRequest } = describeAll(catalogue, isOpenApi ? 'response' : 'any');
    const operations = described.map((operation) => mapTypes(operation, forRequest));
    const schemas = new SchemaModule(catalogue, types, operations.flatMap(typesOf));

    const written = [fileOf('schemas.ts', schemas.statements)];
    if (isOpenApi) {
      const { statements, imported } = operationStatements(operations, schemas);
      const extension = importsTypeScript(pathOf('schemas.ts')) ? 'ts' : undefined;
      const from = importPath(pathOf('operations.ts'), pathOf('schemas.ts'), extension);
      const imports =
        imported.length > 0 ? [`import { ${imported.join(', ')} } from ${quote(from)};`] : [];
      written.push(fileOf('operations.ts', statements, imports));
    }
    return { inputs: files.paths, files: written, hints: [], warnings: catalogue.warnings, errors };
  } catch (cause) {
    // Each limit holds on its own, but several together can still fill the stack.
    if (!(cause instanceof RangeError)) throw cause;
    throw new Error(
      `${relative('.', input)} is nested too deeply; the limit is ${MAX_DEPTH} levels`,
      { cause },
    );
  }
}

function moduleText(
  source: string,
  statements: readonly string[],
  imports: readonly string[],
): string {
  const body = statements.join('\n\n') || 'export {};';
  const heading = `${MARK} from ${source.replace(/[^\p{L}\p{N} ._-]/gu, '_')}. Change that file, and generate again.`;
  return `${wrapLines([[heading, ...libraryImport(body), ...imports].join('\n'), body].join('\n\n'))}\n`;
}

function catalogueOf(files: Files): { catalogue: Catalogue; isOpenApi: boolean } {
  const { root } = files;
  const swagger = root.get('swagger');
  if (swagger) {
    throw swagger.error(
      'this is Swagger 2.0. Convert it to OpenAPI 3 first: npx swagger2openapi --outfile openapi.yaml <this file>',
    );
  }
  const version = root.text('openapi');
  // YAML reads 3.0 as the number 3.
  if (version !== undefined && !/^3(?:$|\.[01](?:$|[.-]))/.test(version)) {
    throw (root.get('openapi') as Node).error('only OpenAPI 3.0 and 3.1 are supported');
  }
  const isOpenApi = version !== undefined;
  const isOld = isOpenApi
    ? !version.startsWith('3.1')
    : /draft-0\d/.test(root.text('$schema') ?? '');
  const catalogue = new Catalogue(files, isOld);
  catalogue.declareAll(
    isOpenApi
      ? (root.object('components')?.object('schemas')?.children ?? [])
      : namedSchemasOf(root),
  );
  return { catalogue, isOpenApi };
}

/** The definitions of a JSON Schema, and its root unless that only holds them. */
function namedSchemasOf(root: Node): Node[] {
  const definitions = ['$defs', 'definitions'].flatMap((key) => root.object(key)?.children ?? []);
  const saysSomething = assertionsOf(root).length > 0 || COMBINING.some((key) => root.get(key));
  if (!saysSomething && definitions.length === 0 && !root.get('$schema')) {
    throw root.error(
      'this is neither an OpenAPI document, which has the key openapi, nor a JSON Schema',
    );
  }
  return saysSomething || definitions.length === 0 ? [...definitions, root] : definitions;
}
