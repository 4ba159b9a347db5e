import { isBytes } from '../../../core/response/bodies';
import { isArray, type Dictionary } from '../../../core/values/objects';

const MASK = '…';

/** A shorter value is in too many messages by chance. */
const MIN_VALUE_LENGTH = 3;

// These bound the work, whatever the size of the input.
const MAX_PIECES = 100;
const MAX_VALUES = 200;
const MAX_TEXT_LENGTH = 1000;

const WORD_CHARACTER = /[a-z\d]/i;

/** Removes the values of a request or a response from text that the library has not written itself. */
export class Mask {
  private readonly spellings = new Map<unknown, string[]>();

  constructor(private readonly roots: readonly unknown[]) {}

  /** It looks for the values at `path`, and for those beside them, which a rule across fields may quote. */
  apply(text: string, path: readonly string[]): string {
    if (text.length > MAX_TEXT_LENGTH) return MASK;
    return this.roots
      .flatMap((root) =>
        [path, path.slice(0, -1)].flatMap((each) => this.spellingsIn(at(root, each))),
      )
      .filter((spelling) => text.includes(spelling))
      .sort((a, b) => b.length - a.length)
      .reduce(withoutWord, text);
  }

  private spellingsIn(part: unknown): string[] {
    const known = this.spellings.get(part) ?? valuesIn(part).flatMap(spellingsOf);
    this.spellings.set(part, known);
    return known;
  }
}

const at = (root: unknown, path: readonly string[]): unknown =>
  path.reduce((part, key) => (part as Dictionary | null | undefined)?.[key] ?? part, root);

/** The nearest strings and numbers. */
function valuesIn(root: unknown): string[] {
  const parts = [root];
  for (const part of parts) {
    if (typeof part !== 'object' || part === null || isBytes(part)) continue;
    if (parts.length >= MAX_VALUES) break;
    parts.push(...(isArray(part) ? part : Object.values(part as Dictionary)).slice(0, MAX_VALUES));
  }
  return parts.filter((part) => ['string', 'number', 'bigint'].includes(typeof part)).map(String);
}

/** A schema may have cleaned a value before it quotes it, or have found a list or JSON in it. */
function spellingsOf(value: string): string[] {
  const texts = [value, ...value.split(/[,"]/, MAX_PIECES)]
    .map((text) => text.trim())
    .filter(({ length }) => length >= MIN_VALUE_LENGTH && length <= MAX_TEXT_LENGTH);
  const spellings = [...new Set(texts)].flatMap((text) => [
    text,
    text.toLowerCase(),
    text.toUpperCase(),
    JSON.stringify(text).slice(1, -1),
  ]);
  return [...new Set(spellings)];
}

/** A value inside a longer word is no quotation. */
const withoutWord = (text: string, word: string): string =>
  text.replaceAll(word, (found, index: number) =>
    WORD_CHARACTER.test(text.charAt(index - 1) + text.charAt(index + word.length)) ? found : MASK,
  );
