import { isUtf8 } from 'node:buffer';
import type { BasicCredentials, KeyPlace } from '../../../core/request/auth';
import { getOwn } from '../../../core/values/objects';
import type { Exchange } from '../request/exchange';
import { cookiesOf, headersOf } from '../request/head';

/** Why a request has no user. `otherScheme` is an Authorization header of another scheme. */
export type Lack = 'missing' | 'otherScheme' | 'repeated' | 'malformed' | 'invalid';

/** Finds the credential of a request. */
export type Finder<Credential = unknown> = (
  exchange: Exchange,
) => { readonly credential: Credential } | Lack;

export const keyIn =
  ({ header, cookie }: KeyPlace): Finder<string> =>
  (exchange) => {
    const sent =
      header === undefined
        ? getOwn(cookiesOf(exchange), cookie)
        : getOwn(headersOf(exchange), header.toLowerCase());
    if (sent === undefined || sent === '') return 'missing';
    if (typeof sent === 'string') return { credential: sent };
    return Array.isArray(sent) ? 'repeated' : 'malformed';
  };

const authorization = keyIn({ header: 'Authorization' });

/** RFC 9110, 11.4: the name of a scheme in any letter case, spaces, and a token. Real ones, such as `17|abc`, are not always a token68. */
const tokenOf =
  (scheme: string): Finder<string> =>
  (exchange) => {
    const found = authorization(exchange);
    if (typeof found === 'string') return found;
    const [name = ''] = found.credential.split(' ', 1);
    if (name.toLowerCase() !== scheme) return 'otherScheme';
    const token = /^ +([!-~]+)$/.exec(found.credential.slice(name.length))?.[1];
    return token === undefined ? 'malformed' : { credential: token };
  };

export const findBearer = tokenOf('bearer');

const basicToken = tokenOf('basic');

/** RFC 7617: UTF-8 in Base64, with no control character. Only the password may have a colon. */
export const findBasic: Finder<BasicCredentials> = (exchange) => {
  const found = basicToken(exchange);
  if (typeof found === 'string') return found;
  const bytes = Buffer.from(found.credential, 'base64');
  // Node skips what is not Base64.
  const isBase64 = [found.credential, `${found.credential}=`, `${found.credential}==`].includes(
    bytes.toString('base64'),
  );
  const parts = /^([^:\p{Cc}]*):(\P{Cc}*)$/u.exec(bytes.toString());
  if (!isBase64 || !isUtf8(bytes) || !parts) return 'malformed';
  const [, username = '', password = ''] = parts;
  return { credential: { username, password } };
};
