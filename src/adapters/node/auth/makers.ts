import { DefinitionError, expectOptions } from '../../../core/issues/errors';
import { wellFormed } from '../../../core/issues/path';
import type { AuthMakers, AuthOptions, KeyPlace } from '../../../core/request/auth';
import { isSafeName, safeName } from '../../../core/schema/named-schemas';
import { isPlainObject, type Dictionary } from '../../../core/values/objects';
import type { SecurityScheme } from '../../../openapi/route';
import { findBasic, findBearer, keyIn } from './credentials';
import { SignIn, type Method } from './sources';

/** The error codes of RFC 6750. A request without a token gets none. */
const BEARER_ERRORS: Partial<Record<string, string>> = {
  repeated: 'invalid_request',
  malformed: 'invalid_token',
  invalid: 'invalid_token',
  forbidden: 'insufficient_scope',
};

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** One object serves both frameworks. Each adapter gives it its own types. */
export const authMakers = <Subject, Holder>(): AuthMakers<Subject, Holder> => MAKERS as never;

const MAKERS = {
  bearer: (verify: unknown, options: AuthOptions = {}) =>
    signIn(
      verify,
      options,
      'bearerAuth',
      { type: 'http', scheme: 'bearer' },
      {
        label: 'a bearer token in the Authorization header',
        find: findBearer,
        challenge(reason) {
          const error = BEARER_ERRORS[reason];
          return `Bearer realm=${realmOf(options)}${error ? `, error="${error}"` : ''}`;
        },
      },
    ),

  basic: (verify: unknown, options: AuthOptions = {}) =>
    signIn(
      verify,
      options,
      'basicAuth',
      { type: 'http', scheme: 'basic' },
      {
        label: 'Basic credentials in the Authorization header',
        find: findBasic,
        challenge: (reason) =>
          reason === 'forbidden' ? undefined : `Basic realm=${realmOf(options)}, charset="UTF-8"`,
      },
    ),

  apiKey(place: KeyPlace, verify: unknown, options: AuthOptions = {}) {
    const [[part, name] = [], ...others] = isPlainObject(place)
      ? Object.entries<unknown>(place)
      : [];
    const isPlace = (part === 'header' || part === 'cookie') && others.length === 0;
    if (!isPlace || typeof name !== 'string' || !TOKEN.test(name)) {
      throw new DefinitionError(
        'auth.apiKey() first takes { header } or { cookie }, with its name',
      );
    }
    return signIn(
      verify,
      options,
      safeName(name),
      { type: 'apiKey', in: part, name },
      {
        label: `a key in the ${part} ${name}`,
        find: keyIn(place),
        // No scheme is registered for a key, but RFC 9110 demands a challenge.
        challenge: (reason) =>
          reason === 'forbidden' ? undefined : `ApiKey realm=${realmOf(options)}`,
      },
    );
  },

  custom: (find: unknown, options: AuthOptions = {}) =>
    signIn(find, options, 'customAuth', {}, { label: 'a signed-in user' }),
};

function signIn(
  verify: unknown,
  options: AuthOptions,
  defaultName: string,
  base: Dictionary,
  method: Omit<Method, 'verify' | 'scheme'>,
): SignIn {
  if (typeof verify !== 'function') {
    throw new DefinitionError('An auth source needs a function that gives the user');
  }
  const scheme = schemeOf(options, defaultName, base);
  return new SignIn({ ...method, verify: verify as Method['verify'], scheme });
}

function schemeOf(options: AuthOptions, defaultName: string, base: Dictionary): SecurityScheme {
  expectOptions('auth', options, ['name', 'description', 'realm', 'scheme']);
  const { name = defaultName, description, realm = '', scheme = {} } = options;
  const isSound =
    [description ?? '', realm].every((text) => typeof text === 'string') &&
    isSafeName(name) &&
    isPlainObject(scheme) &&
    (options.scheme === undefined || (scheme.type ?? base.type) !== undefined);
  if (!isSound) {
    throw new DefinitionError(
      'An auth source takes letters, digits and . _ - as name, texts as description and realm, and an object with a type as scheme',
    );
  }
  // The members of one type of scheme are not allowed in another, such as oauth2.
  const merged = (scheme.type ?? base.type) === base.type ? { ...base, ...scheme } : scheme;
  return {
    name,
    isNamed: options.name !== undefined,
    object:
      merged.type === undefined ? undefined : { ...(description && { description }), ...merged },
  };
}

/** A quoted string. What a header cannot hold is percent-encoded. */
function realmOf({ realm = 'api' }: AuthOptions): string {
  const printable = realm.replace(/[^ -~]+/g, (text) => encodeURI(wellFormed(text)));
  return `"${printable.replace(/["\\]/g, '\\$&')}"`;
}
