/** A naming convention for keys. */
export type Rename = 'snake' | 'kebab' | 'camel' | 'pascal';

const WORD_BREAK = /[-_\s]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

/** The words of a name, in lower case: `userID` and `user_id` both give user, id. */
export const wordsOf = (name: string): string[] =>
  name
    .split(WORD_BREAK)
    .filter(Boolean)
    .map((word) => word.toLowerCase());

export const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const JOINERS: Record<Rename, (words: string[]) => string> = {
  snake: (words) => words.join('_'),
  kebab: (words) => words.join('-'),
  camel: (words) => words.map((word, index) => (index ? capitalize(word) : word)).join(''),
  pascal: (words) => words.map(capitalize).join(''),
};

export const isRename = (value: unknown): value is Rename =>
  typeof value === 'string' && Object.hasOwn(JOINERS, value);

/** Leading underscores stay, so that `_id` does not become `id`. */
export const renameKey = (key: string, rename: Rename): string =>
  key.replace(
    /^(_*)(.*)$/s,
    (_, marks: string, name: string) => marks + JOINERS[rename](wordsOf(name)),
  );
