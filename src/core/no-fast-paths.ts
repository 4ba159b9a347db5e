// In a browser's bundle this replaces fast-paths.ts, as package.json says.
// A form does not need the speed, and most pages forbid eval.
export const fastPaths = undefined;
