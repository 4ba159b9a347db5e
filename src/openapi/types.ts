import type { JsonSchema } from '../core/model/kind';
import type { StandardSchema } from '../core/model/standard';
import type { ResponseSpec } from '../core/response/responses';

/** The options of `openapi`. All but `mounts`, `stableNames` and `toJsonSchema` go into the document as they are. */
export interface OpenApiOptions {
  readonly info: {
    readonly title: string;
    readonly version: string;
    readonly [key: string]: unknown;
  };
  /** `[{ url: '/' }]` by default: the host that serves the document. */
  readonly servers?: readonly { readonly url: string; readonly [key: string]: unknown }[];
  readonly tags?: readonly { readonly name: string; readonly [key: string]: unknown }[];
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
  readonly externalDocs?: { readonly url: string; readonly description?: string };
  /** More components, such as `securitySchemes`. */
  readonly components?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** A component's name depends on its schema alone: `User` in a response, and `UserInput` in a request. */
  readonly stableNames?: boolean;
  /** Describes a third-party schema that cannot describe itself. `undefined` leaves it undescribed. */
  readonly toJsonSchema?: Converter['convert'] | undefined;
  /** The routers and sub-apps whose mount path cannot be read, by their full prefix. */
  readonly mounts?: Readonly<Record<string, object | readonly object[]>>;
}

/** As a method, it also takes a function for the schemas of one library. */
interface Converter {
  convert(schema: StandardSchema, options: { readonly io: 'input' | 'output' }): object | undefined;
}

/** The options of `docs`. */
export interface DocsOptions extends OpenApiOptions {
  /** Where the page is served, with the document at `openapi.json` below it. `/docs` by default. */
  readonly path?: string;
}

/** What a guard adds to its route's entry in the OpenAPI document. */
export interface OperationOptions {
  readonly summary?: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly operationId?: string;
  readonly deprecated?: boolean;
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
  /** Responses that are described alone, by status. A guard's own `responses` are enforced too. */
  readonly responses?: Readonly<Record<number | string, ResponseSpec>>;
  readonly [extension: `x-${string}`]: unknown;
}

export interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  schema?: JsonSchema;
  [key: string]: unknown;
}

export type Content = Record<string, { schema: JsonSchema; encoding?: Record<string, unknown> }>;

export interface Operation {
  operationId?: string;
  parameters?: Parameter[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<
    string,
    { description: string; content?: Content; headers?: Record<string, { schema: JsonSchema }> }
  >;
  [key: string]: unknown;
}

/** An OpenAPI 3.1 document, as plain data. */
export interface OpenApiDocument {
  openapi: '3.1.0';
  info: OpenApiOptions['info'];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; [kind: string]: Record<string, unknown> };
  [key: string]: unknown;
}

/** The `mounts` option, by router. */
export const prefixesOf = ({
  mounts = {},
}: Pick<OpenApiOptions, 'mounts'>): [router: object, prefix: string][] =>
  Object.entries(mounts).flatMap(([prefix, routers]) =>
    [routers].flat().map((router): [object, string] => [router, prefix]),
  );
