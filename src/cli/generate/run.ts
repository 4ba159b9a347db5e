import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isRename } from '../../core/text/rename';
import { loadSources, outputPaths } from './files';
import { renderModule } from './module';
import { planDeclarations } from './plan';
import type { GenerateOptions, GenerateReport } from './report';

export function run(input: string, options: GenerateOptions): GenerateReport {
  if (options.rename !== undefined && !isRename(options.rename)) {
    throw new Error('rename must be snake, kebab, camel or pascal');
  }
  const { project, sources, root } = loadSources(input);
  const plan = planDeclarations(sources, options);
  if (plan.files.length === 0 && plan.errors.length === 0) {
    throw new Error(`${input} exports no interface, type alias, class or enum`);
  }
  const pathOf = outputPaths(plan.files, root, options.out);
  const modules = plan.files.map((file) => ({
    path: pathOf(file),
    ...renderModule(file, plan, pathOf, options),
  }));
  const files = modules.map(({ path, text }) => ({ path, text }));

  if (!options.dryRun) {
    const inputs = new Set(
      project
        .getSourceFiles()
        .map((file) => file.getFilePath())
        .filter(existsSync)
        .map((path) => realpathSync(path)),
    );
    for (const { path } of files.filter((file) => existsSync(file.path))) {
      if (inputs.has(realpathSync(path))) {
        throw new Error(`${path} is an input; choose another folder with --out`);
      }
      if (!options.force) throw new Error(`${path} exists; use --force to overwrite it`);
    }
    for (const { path, text } of files) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  }
  return {
    files,
    hints: modules.flatMap((module) => module.hints),
    warnings: distinct(modules.flatMap((module) => module.warnings)),
    errors: [...plan.errors, ...distinct(modules.flatMap((module) => module.errors))],
  };
}

/** A member that several structs repeat is reported once. */
const distinct = <Remark>(remarks: readonly Remark[]): Remark[] => [
  ...new Map(remarks.map((remark) => [JSON.stringify(remark), remark])).values(),
];
