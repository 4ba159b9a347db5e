import type { Components } from './components';
import { parametersOf } from './parameters';
import { outlineOf, parameterNames, templatesOf, wildcardsOf } from './paths';
import { requestBodyOf } from './request-body';
import { responsesOf } from './responses';
import type { Route } from './route';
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
  const declared: Parameter[] = parameterNames(shown).map((name) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  for (const { sources, strict, from = route } of route.guards) {
    const own = from === route ? template : (templatesOf(from.path)?.at(-1) ?? '');
    const path = { names: renamingOf(own, shown), wildcards: wildcardsOf(from.path) };
    declared.push(...sources.flatMap((source) => parametersOf(source, strict, path, components)));
  }
  const placeOf = ({ name, in: place }: Parameter): string =>
    `${place} ${place === 'header' ? name.toLowerCase() : name}`;
  const byPlace = new Map<string, Parameter>();
  for (const parameter of declared) {
    // A request has to pass each guard and loader that reads it.
    const required = byPlace.get(placeOf(parameter))?.required;
    byPlace.set(placeOf(parameter), required ? { ...parameter, required } : parameter);
  }
  return [...byPlace.values()];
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
