import { readFileSync } from 'node:fs';

/** A file in UTF-8, or in UTF-16 with a byte-order mark. The mark is left out. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  const mark = bytes.toString('hex', 0, 2);
  try {
    return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch (cause) {
    throw new Error(`${file} is not valid UTF-8`, { cause });
  }
}
