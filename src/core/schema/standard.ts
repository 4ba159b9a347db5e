import type { Issue } from '../issues/issue';
import type { JsonSchema } from '../model/kind';
import type { StandardResult } from '../model/standard';
import type { ParseOptions, Parser, ParseResult } from '../parse/parser';
import { toJsonSchema, type JsonSchemaOptions } from './document';

interface StandardOptions {
  /** The options of `parse`. */
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

type Converter = (options: { readonly target: string } & StandardOptions) => JsonSchema;

/** Standard Schema and Standard JSON Schema, by which other libraries use a type or struct. */
export interface StandardProps<In, Output> {
  readonly version: 1;
  readonly vendor: 'structgate';
  readonly types?: { readonly input: In; readonly output: Output } | undefined;
  readonly validate: (
    value: unknown,
    options?: StandardOptions,
  ) => StandardResult<Output, Issue> | Promise<StandardResult<Output, Issue>>;
  readonly jsonSchema: { readonly input: Converter; readonly output: Converter };
}

const toStandard = (result: ParseResult<unknown>): StandardResult<unknown, Issue> =>
  result.ok ? { value: result.value } : { issues: result.issues };

/** `parser` is asked for late, since libraries look at `~standard` before lazy types can resolve. */
export function standardProps(parser: () => Parser): StandardProps<unknown, unknown> {
  const converter =
    (io: 'input' | 'output'): Converter =>
    ({ target }) =>
      toJsonSchema(parser().definition, { io, target: target as JsonSchemaOptions['target'] });
  return {
    version: 1,
    vendor: 'structgate',
    validate(value, { libraryOptions }: { libraryOptions?: ParseOptions } = {}) {
      return parser().isAsync
        ? parser().safeParseAsync(value, libraryOptions).then(toStandard)
        : toStandard(parser().safeParse(value, libraryOptions));
    },
    jsonSchema: { input: converter('input'), output: converter('output') },
  };
}
