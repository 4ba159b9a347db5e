import type { Dictionary } from '../core/values/objects';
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

/** Turns a guarded Authorization header into what OpenAPI has for it: a security scheme. */
export class Security {
  private readonly schemes: Dictionary;

  constructor(private readonly options: OpenApiOptions) {
    this.schemes = { ...options.components?.securitySchemes };
  }

  components(): { securitySchemes?: Dictionary } {
    return Object.keys(this.schemes).length > 0 ? { securitySchemes: this.schemes } : {};
  }

  secure({ parameters: all = [], ...operation }: Operation): Operation {
    const isHeader = (parameter: Parameter, names: readonly string[]): boolean =>
      parameter.in === 'header' && names.includes(parameter.name.toLowerCase());
    const parameters = all.filter((parameter) => !isHeader(parameter, RESERVED_HEADERS));
    const header = all.find((parameter) => isHeader(parameter, ['authorization']));
    const stated = (operation.security ?? this.options.security ?? []) as readonly Requirement[];
    const security =
      header && this.requiring(stated.length > 0 ? stated : [{}], header.required === true);
    return {
      ...operation,
      ...(parameters.length > 0 && { parameters }),
      ...(security && { security }),
    };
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
    const own = Object.keys(this.schemes).find((name) => usesAuthorization(this.schemes[name]));
    if (own !== undefined) return own;
    const name = 'Authorization' in this.schemes ? 'AuthorizationHeader' : 'Authorization';
    this.schemes[name] = AUTHORIZATION;
    return name;
  }
}
