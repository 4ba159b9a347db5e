import type { Rename } from '../../core/text/rename';

/** The options of `generate`. */
export interface GenerateOptions {
  /** The folder to write to. By default, each file goes beside its source. */
  readonly out?: string;
  /** Write nothing. The report still holds the files' text. */
  readonly dryRun?: boolean;
  /** The `rename` option for every struct. */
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
}
