import type { Definition } from '../core/model/definition';
import type { JsonSchema } from '../core/model/kind';
import { JSON_MODE, type Mode } from '../core/model/mode';
import { hasName, nestedTypesOf, shapeOf } from '../core/model/structure';
import { OpenApiDescriber } from './describer';

/** With `stableNames`, it avoids the clashes that the user has not caused. */
export class StableDescriber extends OpenApiDescriber {
  /** In a response, a shape does not inherit `strict`, which would give one name two schemas. */
  override describe(definition: Definition, mode: Mode, inline?: boolean): JsonSchema {
    return super.describe(definition, this.isInput ? mode : mode.with({ strict: false }), inline);
  }

  /** A lazy type is called `Recursive` only where no other name ends its recursion. */
  override refer(...referral: Parameters<OpenApiDescriber['refer']>): JsonSchema {
    const [subject, name, , build] = referral;
    const isNeedless =
      name === 'Recursive' && 'steps' in subject && !holdsItself(subject as Definition);
    return isNeedless ? build() : super.refer(...referral);
  }
}

function holdsItself(target: Definition): boolean {
  const reached = new Set(unnamedInside(target));
  for (const type of reached) for (const inner of unnamedInside(type)) reached.add(inner);
  return reached.has(target);
}

function unnamedInside(type: Definition): Definition[] {
  const { fields = [], rest = [] } = shapeOf(type)?.layout(JSON_MODE) ?? {};
  return [...nestedTypesOf(type), ...fields.map((field) => field.definition)]
    .concat(rest)
    .filter((inner) => !hasName(inner));
}
