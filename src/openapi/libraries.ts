/** Where a file of Swagger UI is. Undefined without the package, and in a bundle that stands alone. */
export function swaggerUiFile(name: string): string | undefined {
  try {
    return require.resolve(`swagger-ui-dist/${name}`);
  } catch {
    return undefined;
  }
}

/** Node's name for a status. Its module is loaded at first use, also in a bundle that has no `require`. */
export function statusText(status: string): string | undefined {
  const http =
    (process as Partial<NodeJS.Process>).getBuiltinModule?.('http') ??
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- for Node before 20.16
    (require('node:http') as typeof import('node:http'));
  return http.STATUS_CODES[status];
}
