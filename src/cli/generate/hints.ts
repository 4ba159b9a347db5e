import type { Node } from 'ts-morph';
import { t } from '../../core/index';
import { wordsOf } from '../../core/text/rename';
import type { Expression, Scope } from './scope';

type Hint = 'email' | 'url' | 'uri' | 'uuid' | 'hostname' | 'ip' | 'secret';

/** By the last words of a name, which say what a thing is: `ownerEmail` is an email, `emailSubject` is not. */
const ENDINGS: Readonly<Record<Hint, readonly string[]>> = {
  email: ['email', 'email address'],
  url: ['url'],
  uri: ['uri'],
  uuid: ['uuid', 'guid'],
  hostname: ['hostname'],
  ip: ['ip', 'ip address'],
  secret: [
    'password',
    'password hash',
    'password confirmation',
    'passphrase',
    'secret',
    'api key',
    'secret key',
    'private key',
    'access token',
    'refresh token',
  ],
};

/** Words that say that an address need not be http or https, or need not be absolute. */
const NOT_THE_WEB =
  / (?:git|ssh|clone|svn|database|db|redis|mongo|mongodb|postgres|mysql|amqp|broker|connection|smtp|ftp|s3|ws|websocket|data|redirect|return|next|relative) /;

/** The method that a name suggests for a string, or for the strings of a list. */
function hintFor(name: string, isList: boolean): Hint | undefined {
  const words = ` ${wordsOf(name).join(' ')}`;
  const endsWith = (ending: string): boolean =>
    (isList ? ['s', 'es'] : ['']).some((plural) => words.endsWith(` ${ending}${plural}`));
  const hint = (Object.keys(ENDINGS) as Hint[]).find((each) => ENDINGS[each].some(endsWith));
  return hint === 'url' && NOT_THE_WEB.test(words) ? undefined : hint;
}

interface Field {
  readonly name: string;
  readonly place: Node;
  readonly initializer: Node | undefined;
  /** Decorators or a comment say what its format is. */
  readonly isStated: boolean;
}

export function withHint(
  type: Expression,
  { name, place, initializer, isStated }: Field,
  scope: Scope,
): Expression {
  const isList = /^t\.(?:array|set)\(t\.string\(\)/.test(type.code);
  const hint =
    scope.options.hints !== false &&
    (isList || type.code.startsWith('t.string()')) &&
    hintFor(name, isList);
  if (!hint || type.code.includes(`.${hint}()`)) return type;
  // A declaration file describes what others send, and a wrong guess would reject it.
  if (hint !== 'secret' && (isStated || place.getSourceFile().isDeclarationFile())) return type;
  // A default such as '' would not pass the check.
  const defaults = initializer
    ? [initializer, ...initializer.getDescendants()].map((node) => node.getType().getLiteralValue())
    : [];
  if (
    defaults.some((value) => typeof value === 'string' && !t.string()[hint]().safeParse(value).ok)
  ) {
    return type;
  }
  scope.noteHint(place, name, hint);
  return { ...type, code: type.code.replace('t.string()', `t.string().${hint}()`) };
}
