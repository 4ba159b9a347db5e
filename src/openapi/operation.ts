import type { Components } from './components';
import { parametersOf } from './parameters';
import { outlineOf, parameterNames, templatesOf, wildcardsOf } from './paths';
import { requestBodyOf } from './request-body';
import { responsesOf } from './responses';
import type { Route } from './route';
import { sharingKeys } from './shared-keys';
import type { Operation, OperationOptions, Parameter } from './types';

/** One of a route's paths. The document shows it as `shown`, which may name the params otherwise. */
export interface RoutePath {
  readonly route: Route;
  readonly template: string;
  readonly shown: string;
}

/** One method on one path, from all the guards that stand before its handler. */
export function operationOf(path: RoutePath, components: Components): Operation {
  const { guards } = path.route;
  const { responses, ...log } = guards
    .filter(({ isLoader }) => !isLoader)
    .reduce<OperationOptions>(
      (merged, { operation, responses: enforced }) => ({
        ...merged,
        ...operation,
        responses: { ...merged.responses, ...(operation && operation.responses), ...enforced },
      }),
      {},
    );
  const sources = guards.flatMap((guard) => guard.sources.map((source) => ({ source, guard })));
  const bodies = sources.filter(({ source }) => source.name === 'body');
  const undocumented = sources
    .filter(({ source }) => source.name !== 'body' && components.isSilent(source))
    .map(({ source }) => source.name);
  return {
    ...log,
    parameters: allParameters(path, components),
    ...(bodies.length > 0 && { requestBody: requestBodyOf(bodies, components) }),
    responses: responsesOf(guards, responses, components),
    ...(undocumented.length > 0 && { 'x-undocumented-sources': [...new Set(undocumented)] }),
  };
}

function allParameters({ route, template, shown }: RoutePath, components: Components): Parameter[] {
  const placeOf = ({ name, in: place }: Parameter): string =>
    `${place} ${place === 'header' ? name.toLowerCase() : name}`;
  const byPlace = new Map<string, Declared[]>();
  for (const name of parameterNames(shown)) {
    const parameter = { name, in: 'path', required: true, schema: { type: 'string' } };
    byPlace.set(placeOf(parameter), [{ parameter, isLoader: false }]);
  }
  for (const { sources, strict, isLoader, from = route } of route.guards) {
    const own = from === route ? template : (templatesOf(from.path)?.at(-1) ?? '');
    const path = { names: renamingOf(own, shown), wildcards: wildcardsOf(from.path) };
    for (const parameter of sources.flatMap((each) =>
      parametersOf(each, strict, path, components),
    )) {
      const earlier = byPlace.get(placeOf(parameter)) ?? [];
      byPlace.set(placeOf(parameter), [...earlier, { parameter, isLoader }]);
    }
  }
  return Array.from(byPlace.values(), (declared) => combined(declared, components));
}

interface Declared {
  readonly parameter: Parameter;
  readonly isLoader: boolean;
}

/** The last one describes a parameter. The request also has to pass each loader that reads it. */
function combined(declared: readonly Declared[], components: Components): Parameter {
  const last = declared.at(-1) as Declared;
  const described = declared
    .filter((each) => each.isLoader || each === last)
    .flatMap(({ parameter: { schema }, isLoader }) => (schema ? { schema, isLoader } : []));
  const allOf = last.parameter.schema ? sharingKeys(described, components) : [];
  return {
    ...last.parameter,
    ...(declared.some(({ parameter }) => parameter.required) && { required: true }),
    ...(allOf.length > 0 && { schema: allOf.length > 1 ? { allOf } : allOf[0] }),
  };
}

/** For each param of a template, the name of the one that stands in its place in another. */
function renamingOf(template: string, shown: string): Map<string, string> {
  const shownSegments = shown.split('/');
  const pairs = template.split('/').flatMap((segment, index) => {
    const other = shownSegments[index] ?? '';
    const names = outlineOf(segment) === outlineOf(other) ? parameterNames(other) : [];
    return names.map(
      (name, position) => [parameterNames(segment)[position] as string, name] as const,
    );
  });
  return new Map(pairs);
}
