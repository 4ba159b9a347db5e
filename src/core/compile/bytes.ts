/** The UTF-8 of a text, as generated code compares and writes it: in little-endian words of four bytes. */
export function packed(text: string): { length: number; words: number[] } {
  const bytes = new TextEncoder().encode(text);
  const words: number[] = [];
  bytes.forEach((byte, index) => {
    words[index >> 2] = (words[index >> 2] ?? 0) | (byte << (8 * (index % 4)));
  });
  return { length: bytes.length, words };
}
