/** Where a file of Swagger UI is. Undefined without the package, and in a bundle that stands alone. */
export function swaggerUiFile(name: string): string | undefined {
  try {
    return require.resolve(`swagger-ui-dist/${name}`);
  } catch {
    return undefined;
  }
}
