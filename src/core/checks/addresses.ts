// In each pattern here, a character can be matched in only one way, so none backtracks badly.

const LABEL = '[A-Za-z0-9]+(?:-+[A-Za-z0-9]+)*';
const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const HOSTNAME = new RegExp(`^${LABEL}(?:\\.${LABEL})*$`);
const EMAIL = new RegExp(`^${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+$`);
const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);
const HEX_GROUP = /^[0-9a-fA-F]{1,4}$/;

const hasShortLabels = (host: string): boolean =>
  host.split('.').every((label) => label.length <= 63);

/** RFC 1123. */
export const isHostname = (text: string): boolean =>
  text.length <= 253 && HOSTNAME.test(text) && hasShortLabels(text);

/** An unquoted RFC 5321 mailbox at a domain with a dot in it. */
export const isEmail = (text: string): boolean =>
  text.length <= 254 && EMAIL.test(text) && (text.length <= 64 || hasShortParts(text));

/** The same, with a letter or a digit of any script, and its marks, wherever a letter may stand. */
export const isUnicodeEmail = (text: string): boolean =>
  text.length <= 254 &&
  !/\p{DI}/u.test(text) &&
  isEmail(text.replace(/[\p{L}\p{Nd}]\p{M}*/gu, 'a'));

function hasShortParts(email: string): boolean {
  const at = email.indexOf('@');
  return at <= 64 && hasShortLabels(email.slice(at + 1));
}

export const isIpv4 = (text: string): boolean => IPV4.test(text);

/** RFC 4291, without a zone. */
export function isIpv6(text: string): boolean {
  if (text.length > 45) return false;
  const lastGroup = text.lastIndexOf(':') + 1;
  const address = isIpv4(text.slice(lastGroup)) ? `${text.slice(0, lastGroup)}0:0` : text;
  const halves = address.split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const hasRightCount = halves.length === 2 ? groups.length < 8 : groups.length === 8;
  return halves.length <= 2 && hasRightCount && groups.every((group) => HEX_GROUP.test(group));
}

const URI_PARTS = /^[A-Za-z][A-Za-z0-9+.-]*:(?:\/\/([^/?#]*))?(.*)$/s;
const AUTHORITY = /^(?:[\w.~!$&'()*+,;=:%-]*@)?(?:\[([^\]]*)\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;
const PATH_QUERY_FRAGMENT = /^[\w.~!$&'()*+,;=:@%/?-]*(?:#[\w.~!$&'()*+,;=:@%/?-]*)?$/;
const FUTURE_IP = /^[vV][0-9a-fA-F]+\.[\w.~!$&'()*+,;=:-]+$/;
const BROKEN_ESCAPE = /%(?![0-9a-fA-F]{2})/;

/** RFC 3986. */
export function isUri(text: string): boolean {
  const parts = URI_PARTS.exec(text);
  if (!parts || BROKEN_ESCAPE.test(text) || !PATH_QUERY_FRAGMENT.test(parts[2] ?? '')) return false;
  const authority = AUTHORITY.exec(parts[1] ?? '');
  if (!authority) return false;
  const literal = authority[1];
  return literal === undefined || isIpv6(literal) || FUTURE_IP.test(literal);
}

const SCHEMES_WITH_HOST = new Set(['http', 'https', 'ws', 'wss', 'ftp']);
const MAX_AUTHORITY_LENGTH = 2048;

/** An absolute address that the URL parser reads as it stands, without fixing it. */
export function isUrl(text: string, protocols: readonly string[]): boolean {
  const scheme = text.slice(0, Math.max(text.indexOf(':'), 0)).toLowerCase();
  if (!protocols.includes(scheme) || /[\s\\\p{Cc}]/u.test(text)) return false;
  const [, authority = '', rest = ''] = URI_PARTS.exec(text) ?? [];
  if (authority === '' && (rest === '' || SCHEMES_WITH_HOST.has(scheme))) return false;
  // Encoding a long international host takes quadratic time.
  if (authority.length > MAX_AUTHORITY_LENGTH || authority.endsWith(':')) return false;
  const host = hostOf(text);
  return host !== undefined && URL_HOST.test(host);
}

/** None, an IPv6 address, or labels. The parser has encoded other scripts: as Punycode, or with percent signs. */
const URL_HOST = /^(?:|\[.*\]|[\w%-]+(?:\.[\w%-]+)*\.?)$/;

/** In Node 20, `URL.canParse` starts to reject hosts such as bücher.example once it is optimized. */
function hostOf(url: string): string | undefined {
  try {
    return new URL(url).hostname;
  } catch {
    return undefined;
  }
}
