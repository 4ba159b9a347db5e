import { loadPeer } from '../../peers';
import { isDocument } from './document/files';
import { fromDocument } from './openapi/run';
import type { GenerateOptions, GenerateReport } from './output/report';
import { outdated, writeAll } from './output/write';

export type { GenerateOptions, GenerateReport, Place } from './output/report';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads a whole compiler
const loadTypeScript = () => require('./typescript/run') as typeof import('./typescript/run');

/**
 * Turns the exported types of a TypeScript file or folder, an OpenAPI document or a JSON Schema into
 * structs of the same names. It throws, with nothing written, for an input that is missing or a
 * document that is broken, and for a file that it may not overwrite.
 */
export function generate(input: string, options: GenerateOptions = {}): GenerateReport {
  const { inputs, ...report } = isDocument(input)
    ? fromDocument(input, options)
    : loadPeer('ts-morph', 'The generator', loadTypeScript).fromTypeScript(input, options);
  if (options.check) return { ...report, outdated: outdated(report.files) };
  if (!options.dryRun) writeAll(report.files, inputs, options);
  return report;
}
