import { loadPeer } from '../../peers';
import type { GenerateOptions, GenerateReport } from './report';

export type { GenerateOptions, GenerateReport, Place } from './report';

/**
 * Turns the exported types of a TypeScript file or folder into structs of the same names.
 * It throws, with nothing written, for a missing input or a file that it may not overwrite.
 */
export function generate(input: string, options: GenerateOptions = {}): GenerateReport {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads a whole compiler
  const load = () => require('./run') as typeof import('./run');
  return loadPeer('ts-morph', 'The generator', load).run(input, options);
}
