import { isDeepStrictEqual } from 'node:util';
import { Mode } from '../../../core/model/mode';
import {
  formInput,
  formPairs,
  parsedFormPairs,
  tooManyFields,
  type TextOptions,
} from '../../../core/request/inputs';
import { namesAt, placesOf } from '../../../core/request/places';
import type { GuardedSource } from '../../../core/request/sources';
import { flatten } from '../../../core/text/brackets';
import { unwrap } from '../../../core/text/markers';
import type { Pair } from '../../../core/text/urlencoded';
import type { Dictionary } from '../../../core/values/objects';
import { formCharset } from '../request/charset';
import type { Exchange } from '../request/exchange';
import type { MediaType } from '../request/media-type';
import { readBodyOf } from '../request/read-body';

interface ParsedForm {
  /** What a parser made of the form, with whatever middleware has done to it since. */
  readonly fields: Dictionary;
  readonly text: string | undefined;
  readonly type: MediaType;
  readonly exchange: Exchange;
}

/**
 * The pairs of a form that has been parsed already. A parser loses what the text still has, such as
 * a charset or the keys of `qty[5]=1`. So the text counts, but only for the fields that middleware
 * has left as they were.
 */
export function pairsOfParsedForm(
  { fields, text, type, exchange }: ParsedForm,
  guarded: GuardedSource,
  options: TextOptions,
): Pair[] {
  const isOwn = readBodyOf(exchange.holder) !== undefined;
  const cutAt = (isOwn ? undefined : exchange.formsAreCutAt) ?? Infinity;
  if (text === undefined) {
    return parsedFormPairs(fields, {
      ...options,
      maxParameters: Math.min(options.maxParameters, cutAt - 1),
    });
  }
  const sent = formPairs(text, guarded, options, formCharset(type));
  if (isOwn && isDeepStrictEqual(formInput(sent, guarded, options).root, fields)) return sent;
  const present = [...flatten(fields, options.maxDepth + 1)];
  // Middleware has had no say on the fields past the cut.
  if (sent.length > cutAt && present.length < sent.length) throw tooManyFields(cutAt);

  const seen = isOwn ? sent.map(([key, value]): Pair => [key, unwrap(value)]) : asQsReads(text);
  const [before, after] = [outline(seen), outline(present)];
  const changed = new Set(
    [...before.keys(), ...after.keys()].filter(
      (name) => !isDeepStrictEqual(before.get(name), after.get(name)),
    ),
  );
  // The parser reads `user.id` into the field `user`, and middleware may have relied on that.
  const names = namesAt(placesOf(guarded.definition, Mode.of('text')));
  for (const [key] of seen) {
    if (!BRACKETS_ALONE.test(key) && !names.includes(key) && names.includes(rootOf(key))) {
      changed.add(rootOf(key));
    }
  }
  return [
    ...sent.filter((_, index) => !changed.has(rootOf(seen[index]?.[0] ?? ''))),
    ...present.filter(([key]) => changed.has(rootOf(key))),
  ];
}

const BRACKETS_ALONE = /^[^.[\]]+(?:\[[^[\]]*\])*$/;

const rootOf = (key: string): string => /[^.[\]]+/.exec(key)?.[0] ?? '';

/** The pairs as middleware saw them. qs leaves text that is not UTF-8 encoded. */
function asQsReads(text: string): Pair[] {
  const decode = (encoded: string): string => {
    const spaced = encoded.replaceAll('+', ' ');
    try {
      return decodeURIComponent(spaced);
    } catch {
      return spaced;
    }
  };
  return text
    .split('&')
    .filter(Boolean)
    .map((part) => {
      const [key = '', ...value] = part.split('=');
      return [decode(key), decode(value.join('='))];
    });
}

/** By field, the values at each place, in a form that no parser's way with indexes and dots changes. */
function outline(pairs: readonly Pair[]): Map<string, Map<string, unknown[]>> {
  const byField = new Map<string, Map<string, unknown[]>>();
  for (const [key, value] of pairs) {
    const names = key
      .replaceAll('[]', '[0]')
      .split(/[.[\]]/)
      .filter(Boolean);
    // qs drops these, and that is no change of middleware's.
    if (names.some((name) => name in Object.prototype)) continue;
    const steps = names.map((name) => (/^\d+$/.test(name) ? '' : name));
    const place = steps.slice(0, steps.findLastIndex(Boolean) + 1).join('.');
    const places = byField.get(rootOf(key)) ?? new Map<string, unknown[]>();
    if (!places.get(place)?.push(value ?? '')) places.set(place, [value ?? '']);
    byField.set(rootOf(key), places);
  }
  return byField;
}
