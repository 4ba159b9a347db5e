const STRING = /"((?:[^"\\]|\\.)*)"(\s*:)?/g;
let count = 0;

const withoutNumbers = (_key, value) =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key.replace(/^\d+ /, ''), item]),
      )
    : value;

/** What `JSON.parse` should give. V8 can mistake a key for one that it has seen, so each gets a new number. */
export function engineJson(text) {
  JSON.parse(text); // throws for broken text
  const numbered = text.replace(STRING, (all, key, colon) =>
    colon ? `"${count++} ${key}":` : all,
  );
  return JSON.parse(numbered, withoutNumbers);
}
