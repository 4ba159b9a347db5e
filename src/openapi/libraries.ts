/** Where a file of Swagger UI is. Undefined without the package, and in a bundle that stands alone. */
export function swaggerUiFile(name: string): string | undefined {
  try {
    return require.resolve(`swagger-ui-dist/${name}`);
  } catch {
    return undefined;
  }
}

/** Node's name for a status. Its module is loaded at first use. */
export const statusText = (status: string): string | undefined =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would make the caller async
  (require('node:http') as typeof import('node:http')).STATUS_CODES[status];
