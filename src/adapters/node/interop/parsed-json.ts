import { isDeepStrictEqual } from 'node:util';
import { readPlainly } from '../../../core/json/document';
import { parseJson, takesDigits, withoutBom } from '../../../core/json/input';
import { jsonInput, type SourceInput } from '../../../core/request/inputs';
import type { GuardedSource } from '../../../core/request/sources';
import type { BodySettings } from '../request/body-settings';
import { decodeBody } from '../request/charset';
import type { Exchange } from '../request/exchange';
import { mediaTypeOf } from '../request/media-type';
import { readBodyOf } from '../request/read-body';

/** From JSON that is parsed already. `text` is its source, where that is known. */
export function parsedJsonInput(
  value: unknown,
  text: string | undefined,
  exchange: Exchange,
  guarded: GuardedSource,
  settings: BodySettings,
): SourceInput {
  // An earlier guard's text has all the digits, and counts unless middleware has changed the data.
  const isOwn = text !== undefined && readBodyOf(exchange.holder) !== undefined;
  if (isOwn && takesDigits(guarded.definition) && isParsedFrom(value, text)) {
    return jsonInput(text, undefined, guarded, settings);
  }
  if (settings.duplicateKeys !== 'refuse') return { value, source: 'json' };
  const { rawBody, headers } = exchange;
  const source =
    text ??
    (Buffer.isBuffer(rawBody)
      ? decodeBody(rawBody, mediaTypeOf(headers['content-type']))
      : undefined);
  if (source === undefined) {
    throw new Error(
      "duplicateKeys: 'refuse' needs the text of the body, and a parser before the guard has kept none",
    );
  }
  return {
    value,
    source: 'json',
    repeats: readPlainly(withoutBom(source), false, settings)?.repeats,
  };
}

function isParsedFrom(value: unknown, text: string): boolean {
  try {
    return isDeepStrictEqual(value, parseJson(text));
  } catch {
    // It is too deep to compare, or a parser of the route's own has read it.
    return false;
  }
}
