import type { Rename } from '../../../core/text/rename';

/** The options of `generate`. */
export interface GenerateOptions {
  /** The folder to write to. By default, each file goes beside its source. */
  readonly out?: string;
  /** Write nothing. The report still holds the files' text. */
  readonly dryRun?: boolean;
  /** Write nothing, and list the files that would change as `outdated`. */
  readonly check?: boolean;
  /** The `rename` option for every struct. It is for TypeScript alone. */
  readonly rename?: Rename;
  /** `false` adds no checks for what a field's name suggests. */
  readonly hints?: boolean;
  /** Overwrite files that exist. An input is never overwritten. */
  readonly force?: boolean;
}

/** A line of a source file. */
export interface Place {
  readonly file: string;
  readonly line: number;
  /** In a document, the JSON pointer of the place, as `#/components/schemas/Pet`. */
  readonly pointer?: string;
}

/** What `generate` made. */
export interface GenerateReport {
  readonly files: readonly { readonly path: string; readonly text: string }[];
  /** The methods that were added for a field's name. */
  readonly hints: readonly (Place & { readonly field: string; readonly method: string })[];
  /** Where a struct may not do just what its source does. */
  readonly warnings: readonly (Place & { readonly message: string })[];
  /** The types and the decorators that were left out, and why. */
  readonly errors: readonly (Place & { readonly message: string })[];
  /** With `check`, the paths of the files that are missing or differ. */
  readonly outdated?: readonly string[];
}

/** What a front end gives: a report, and the files that it has read. */
export type Generated = GenerateReport & { readonly inputs: readonly string[] };
