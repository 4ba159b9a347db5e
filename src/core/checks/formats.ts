import type { Check } from '../model/definition';
import type { JsonSchema } from '../model/kind';
import { isIsoDate, isIsoDateTime, isIsoDuration, isIsoTime } from '../text/rfc3339';
import { isArray } from '../values/objects';
import { isEmail, isHostname, isIpv4, isIpv6, isUnicodeEmail, isUri, isUrl } from './addresses';

const format = (
  name: string,
  test: (text: string) => boolean,
  jsonSchema: JsonSchema = { format: name },
): Check<string> => ({ code: 'format', params: { format: name }, variant: name, test, jsonSchema });

const withForm = (check: Check<string>, expected: string): Check<string> => ({
  ...check,
  params: { ...check.params, expected },
});

// V8 unrolls no counted loop this long, and the written-out form runs twice as fast.
const UUID = new RegExp('^xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx$'.replaceAll('x', '[0-9a-fA-F]'));
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
const LOCAL_TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?$/;
const NUMERIC = /^[+-]?[0-9]+(?:\.[0-9]+)?$/;

export const email = format('email', isEmail);
export const unicodeEmail = format('email', isUnicodeEmail, { format: 'idn-email' });
export const uri = format('uri', isUri);
export const uuid = format('uuid', (text) => UUID.test(text));
export const ipv4 = format('ipv4', isIpv4);
export const ipv6 = format('ipv6', isIpv6);
export const ip = format('ip', (text) => isIpv4(text) || isIpv6(text), {
  anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }],
});
export const hostname = format('hostname', isHostname);
export const base64 = format('base64', (text) => text.length % 4 === 0 && BASE64.test(text), {
  contentEncoding: 'base64',
  pattern: '^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$',
});
export const numeric = format('numeric', (text) => NUMERIC.test(text), { pattern: NUMERIC.source });
/** The control characters, but for tab, LF and CR. */
const CONTROLS = '\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\x7f-\\x9f';
const UNPRINTABLE = new RegExp(`[${CONTROLS}\\p{Surrogate}]`, 'u');

export const printable = format('printable', (text) => !UNPRINTABLE.test(text), {
  pattern: `^[^${CONTROLS}]*$`,
});

export const isoDate = withForm(format('date', isIsoDate), 'YYYY-MM-DD');
export const isoTime = withForm(format('time', isIsoTime), 'HH:mm:ssZ');
export const isoDateTime = withForm(format('date-time', isIsoDateTime), 'YYYY-MM-DDTHH:mm:ssZ');
export const localTime = {
  ...withForm(
    format('local-time', (text) => LOCAL_TIME.test(text), { pattern: LOCAL_TIME.source }),
    'HH:mm',
  ),
  variant: 'time',
};
export const isoDuration = format('duration', isIsoDuration);

/** None for anything but a list, so that the caller reports the mistake. */
export const lowerCaseNames = (names: unknown): string[] =>
  isArray(names) ? names.map((name) => String(name).toLowerCase()) : [];

export function url(allowed: readonly string[] = ['http', 'https']): Check<string> {
  const protocols = Object.freeze(lowerCaseNames(allowed).map((name) => name.replace(/:$/, '')));
  const schemes = protocols.map((name) => name.replace(/[+.]/g, '\\$&')).join('|');
  return {
    ...format('url', (text) => isUrl(text, protocols), {
      format: 'uri',
      pattern: `^(?:${schemes}):`,
    }),
    params: { format: 'url', protocols },
    mistake: protocols.length > 0 ? undefined : 'needs at least one protocol',
  };
}

export function pattern(expression: RegExp): Check<string> {
  const { source, flags } = expression;
  // With g or y, a RegExp remembers where it stopped, and would fail every other request.
  const stateless = new RegExp(source, flags.replace(/[gy]/g, ''));
  return {
    code: 'pattern',
    params: { pattern: source },
    test: (text) => stateless.test(text),
    // JSON Schema has no flags.
    jsonSchema: /[imsv]/.test(flags)
      ? undefined
      : (unicodePattern(source) ?? unicodePattern(source.replace(LAX_ESCAPE, spellOut))),
  };
}

/** What only a RegExp without the flag u allows: a hyphen beside `\w`, and an escape such as `\-` or `\@`. */
const LAX_ESCAPE = /(\\[dsw])-|-(?=\\[dsw])|\\([ -/:-@[-`{-~])/gi;

const spellOut = (_: string, before = '', mark = '-'): string =>
  `${before}\\x${mark.charCodeAt(0).toString(16)}`;

/** Validators compile a pattern with that flag, and give up on the whole schema if they cannot. */
function unicodePattern(source: string): JsonSchema | undefined {
  try {
    return { pattern: new RegExp(source, 'u').source };
  } catch {
    return undefined;
  }
}
