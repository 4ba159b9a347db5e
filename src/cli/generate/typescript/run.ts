import { isRename } from '../../../core/text/rename';
import type { Generated, GenerateOptions } from '../output/report';
import { loadSources, outputPaths } from './files';
import { renderModule } from './module';
import { planDeclarations } from './plan';

export function fromTypeScript(input: string, options: GenerateOptions): Generated {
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
  return {
    inputs: project.getSourceFiles().map((file) => file.getFilePath()),
    files: modules.map(({ path, text }) => ({ path, text })),
    hints: modules.flatMap((module) => module.hints),
    warnings: distinct(modules.flatMap((module) => module.warnings)),
    errors: [...plan.errors, ...distinct(modules.flatMap((module) => module.errors))],
  };
}

/** A member that several structs repeat is reported once. */
const distinct = <Remark>(remarks: readonly Remark[]): Remark[] => [
  ...new Map(remarks.map((remark) => [JSON.stringify(remark), remark])).values(),
];
