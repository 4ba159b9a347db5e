import { functionMistake } from '../checks/rules';
import { DefinitionError } from '../issues/errors';
import { bare, type Check, type Definition, isRule, pipedTypesOf } from '../model/definition';
import type { Kind } from '../model/kind';
import { JSON_MODE, type Mode } from '../model/mode';
import { formOf, membersOf, partsOf, scalarOf, shapeOf, typesIn } from '../model/structure';
import { computesValue, holdsMutableInstance, literalDefaultMistake } from './defaults';

const MAX_TYPES = 20_000;
const ENDLESS_TYPES =
  't.lazy() makes a new type at every level; its function must return one that exists already';

interface Place {
  readonly definition: Definition;
  readonly mode: Mode;
  /** As an error names it: `Order.items[].price`. */
  readonly label: string;
}

/** Throws for the mistakes that show while a struct is defined, when lazy types cannot be followed. */
export function verifyEarly(definition: Definition, label: string): void {
  const enters = (inner: Definition): boolean =>
    formOf(inner) !== 'lazy' && !shapeOf(inner)?.struct;
  for (const place of walk({ definition, mode: JSON_MODE, label }, enters)) {
    throwIfMistake(place, ownMistake(place));
  }
}

/** Throws for any mistake in a type or in those that it uses. Tells whether it has async rules. */
export function verify(definition: Definition, mode: Mode, label: string): { isAsync: boolean } {
  const places: Place[] = [];
  for (const place of walk({ definition, mode, label }, () => true)) {
    throwIfMistake(place, ownMistake(place) ?? shapeOf(place.definition)?.struct?.mistake());
    places.push(place);
  }
  for (const place of places) throwIfMistake(place, endlessMistake(place.definition, []));
  for (const place of places) {
    if (place.definition.default && !scalarOf(place.definition) && !callsUserInside(place)) {
      throwIfMistake(place, literalDefaultMistake(place.definition, place.mode));
    }
  }
  return { isAsync: places.some(({ definition }) => hasAsyncRule(definition)) };
}

function throwIfMistake({ label }: Place, mistake: string | undefined): void {
  if (mistake !== undefined) throw new DefinitionError(`${label || 'The type'} ${mistake}`);
}

function* walk(root: Place, enters: (definition: Definition) => boolean): Generator<Place> {
  const entered = new Map<Kind, Set<Mode>>();
  const queue = [root];
  for (const place of queue) {
    yield place;
    const { definition } = place;
    const { kind } = definition;
    for (const piped of pipedTypesOf(definition)) {
      queue.push({
        definition: piped,
        mode: place.mode.with({ source: 'code' }),
        label: `${place.label || 'type'}.pipe()`,
      });
    }
    if (scalarOf(definition) || !enters(definition) || entered.get(kind)?.has(place.mode)) continue;
    if (entered.size > MAX_TYPES) throw new DefinitionError(ENDLESS_TYPES);
    entered.set(kind, (entered.get(kind) ?? new Set<Mode>()).add(place.mode));
    queue.push(...placesInside(place));
  }
}

function placesInside({ definition: outer, mode, label }: Place): Place[] {
  const shape = shapeOf(outer);
  if (!shape) {
    return [
      ...partsOf(outer).map((definition) => ({ definition, mode, label: `${label}[]` })),
      ...membersOf(outer).map((definition) => ({ definition, mode, label })),
    ];
  }
  const layout = shape.layout(mode);
  const inside = (key: string, definition: Definition): Place => ({
    definition,
    mode: layout.mode,
    label: label ? `${label}.${key}` : key,
  });
  const places = layout.fields.map(({ key, definition }) => inside(key, definition));
  return layout.rest ? [...places, inside('rest', layout.rest)] : places;
}

function ownMistake({ definition, mode }: Place): string | undefined {
  const { kind, steps, serialize, fallbacks = [] } = definition;
  const shared = [definition.default, ...fallbacks].findIndex((each) =>
    holdsMutableInstance(each?.value),
  );
  const checks = steps.filter((step): step is Check => 'test' in step);
  return (
    kind.mistake ??
    shapeOf(definition)?.layout(mode).mistake ??
    steps.map((step) => ('clean' in step ? undefined : step.mistake)).find(Boolean) ??
    (serialize ? functionMistake(serialize, 'serialize') : undefined) ??
    boundsMistake(checks) ??
    (scalarOf(definition) && literalDefaultMistake(definition, mode)) ??
    (shared >= 0
      ? `has a ${shared ? 'fallback' : 'default'} that every DTO would share; give a function that makes it`
      : undefined)
  );
}

function boundsMistake(checks: readonly Check[]): string | undefined {
  const crosses = (low: Check, high: Check): boolean => {
    if (low.lowest === undefined || high.highest === undefined) return false;
    const isOpen = low.variant === 'exclusive' || high.variant === 'exclusive';
    return isOpen ? low.lowest >= high.highest : low.lowest > high.highest;
  };
  const crossed = checks.some((low) => checks.some((high) => crosses(low, high)));
  return crossed ? 'has a min above its max, so no value fits' : undefined;
}

function endlessMistake(definition: Definition, outer: readonly Definition[]): string | undefined {
  if (outer.includes(definition)) return 'refers to itself with no object or list in between';
  for (const inner of [...membersOf(definition), ...pipedTypesOf(definition)]) {
    const mistake = endlessMistake(inner, [...outer, definition]);
    if (mistake) return mistake;
  }
  return undefined;
}

/** Whether reading a type may call a function of the user's, leaving aside the types inside it. */
export const callsUser = (definition: Definition): boolean =>
  formOf(definition) === 'opaque' ||
  definition.steps.some((step) => 'apply' in step) ||
  computesValue(definition) ||
  (shapeOf(definition)?.spec.rules.length ?? 0) > 0;

const callsUserInside = ({ definition }: Place): boolean =>
  typesIn(bare(definition.kind)).some(callsUser);

function hasAsyncRule(definition: Definition): boolean {
  return (
    definition.steps.some((step) => isRule(step) && step.isAsync) ||
    (shapeOf(definition)?.spec.rules.some((rule) => rule.isAsync) ?? false)
  );
}
