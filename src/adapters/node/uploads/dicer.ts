import type { Dicer } from '@fastify/busboy';
import { busboy } from '../libraries';

/** The private part of Dicer that collects the headers of a part. */
interface HeaderParser {
  buffer: string;
  /** The last characters of headers that have not ended yet. */
  readonly tail: string;
  push(text: string): void;
  reset: () => void;
  _parseHeader: () => void;
}

/**
 * Busboy's documented API skips a part that it cannot read without a word, and decodes every text
 * part itself, with U+FFFD for a bad byte. Both lose data. So we use the splitter below it, Dicer,
 * which the package exports but does not document. That is why package.json pins its version:
 * test/adapters/node/uploads/multipart.test.ts shows whether a newer one still fits.
 */
export function createDicer(boundary: string): Dicer {
  // It is never made to wait, since it may then not go on. The source is paused instead.
  const config = { boundary, partHwm: Number.MAX_SAFE_INTEGER };
  const dicer = new (busboy().Dicer)(config);
  const headers = (dicer as unknown as { _hparser: HeaderParser })._hparser;
  const { reset, _parseHeader: parse } = headers;

  // MIME allows things that Dicer does not: spaces after a boundary and before a header's colon...
  headers._parseHeader = () => {
    headers.buffer = headers.buffer.replace(/^[ \t]+|(\n[\w-]+)[ \t]+(?=:)/g, '$1');
    parse.call(headers);
  };
  // ...and a part with no body, whose headers end at the next boundary.
  headers.reset = () => {
    if (headers.tail.endsWith('\r\n')) headers.push('\r\n');
    reset.call(headers);
  };
  return dicer;
}
