import { isDeepStrictEqual } from 'node:util';
import { DefinitionError } from '../core/issues/errors';
import { getOwn, isArray, type Dictionary } from '../core/values/objects';
import type { GuardFacts, SecurityScheme } from './route';
import type { OpenApiOptions, Operation, Parameter } from './types';

type Requirement = Readonly<Record<string, readonly string[]>>;

/** Clients must ignore a parameter with one of these names. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

const AUTHORIZATION = { type: 'apiKey', in: 'header', name: 'Authorization' };

function usesAuthorization(scheme: unknown): boolean {
  const { type, in: place, name } = (scheme ?? {}) as Dictionary;
  if (type === 'apiKey') {
    return place === 'header' && String(name).toLowerCase() === 'authorization';
  }
  return type === 'http' || type === 'oauth2' || type === 'openIdConnect';
}

/** Turns `auth` sources, and a guarded Authorization header, into security schemes and requirements. */
export class Security {
  /** The app's own, from its `components`. */
  private readonly given: Dictionary;
  private readonly schemes: Dictionary;

  constructor(private readonly options: OpenApiOptions) {
    this.given = { ...options.components?.securitySchemes };
    this.schemes = { ...this.given };
  }

  components(): { securitySchemes?: Dictionary } {
    return Object.keys(this.schemes).length > 0 ? { securitySchemes: this.schemes } : {};
  }

  secure(
    { parameters: all = [], ...operation }: Operation,
    guards: readonly GuardFacts[],
  ): Operation {
    const isHeader = (parameter: Parameter, names: readonly string[]): boolean =>
      parameter.in === 'header' && names.includes(parameter.name.toLowerCase());
    const parameters = all.filter((parameter) => !isHeader(parameter, RESERVED_HEADERS));
    const header = all.find((parameter) => isHeader(parameter, ['authorization']));
    const own = operation.security as readonly Requirement[] | undefined;
    const signIn = this.signInOf(guards, own);
    const stated = signIn ?? own ?? this.options.security ?? [];
    const security =
      (header && this.requiring(stated.length > 0 ? stated : [{}], header.required === true)) ??
      signIn;
    return {
      ...operation,
      ...(parameters.length > 0 && { parameters }),
      ...(security && { security }),
    };
  }

  /** Every source must pass, so each joins every requirement. Undefined where none has a scheme. */
  private signInOf(
    guards: readonly GuardFacts[],
    stated: readonly Requirement[] = [],
  ): Requirement[] | undefined {
    const names = guards.map(({ auth }) => auth && this.nameOf(auth.scheme));
    const isRequired = (name: string): boolean =>
      guards.some(({ auth }, index) => names[index] === name && !auth?.isOptional);
    let requirements: Requirement[] | undefined;
    for (const name of new Set(names)) {
      if (name === undefined) continue;
      requirements = (requirements ?? (stated.length > 0 ? stated : [{}])).flatMap(
        (each: Requirement) => {
          const { [name]: scopes, ...without } = each;
          const withIt = { ...without, [name]: isArray(scopes) ? scopes : [] };
          return isRequired(name) ? [withIt] : [withIt, without];
        },
      );
    }
    return requirements;
  }

  /** Adds a scheme to the document. One of the app's own stands for it, if the source has its name. */
  private nameOf({ name: wanted, isNamed, object }: SecurityScheme): string | undefined {
    const own = getOwn(this.given, wanted) as Dictionary | undefined;
    const isLike = ['type', 'scheme', 'in', 'name'].every((key) => own?.[key] === object?.[key]);
    if (own && (isNamed || isLike)) return wanted;
    if (!object) return undefined;
    for (let count = 1; ; count++) {
      const name = count > 1 ? `${wanted}${count}` : wanted;
      if (!Object.hasOwn(this.schemes, name)) this.schemes[name] = object;
      if (isDeepStrictEqual(this.schemes[name], object)) return name;
      if (isNamed) throw new DefinitionError(`Two auth sources that differ have the name ${name}`);
    }
  }

  /** Undefined where the app's own requirements say it already. */
  private requiring(
    stated: readonly Requirement[],
    isRequired: boolean,
  ): Requirement[] | undefined {
    const hasIt = (requirement: Requirement): boolean =>
      Object.keys(requirement).some((name) => usesAuthorization(this.schemes[name]));
    if (isRequired ? stated.every(hasIt) : stated.some(hasIt)) return undefined;
    const withIt = stated.map((requirement) =>
      hasIt(requirement) ? requirement : { ...requirement, [this.schemeName()]: [] },
    );
    return isRequired ? withIt : [...withIt, ...stated];
  }

  /** The app's own scheme for the header, or else one that takes its whole value. */
  private schemeName(): string {
    const own = Object.keys(this.given).find((name) => usesAuthorization(this.given[name]));
    if (own !== undefined) return own;
    const name = 'Authorization' in this.given ? 'AuthorizationHeader' : 'Authorization';
    return this.nameOf({ name, isNamed: false, object: AUTHORIZATION }) as string;
  }
}
