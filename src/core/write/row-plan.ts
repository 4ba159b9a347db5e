import { isRequired, type Definition } from '../model/definition';
import { formOf, mayTransform, thirdPartyOf } from '../model/structure';
import { isSecret, type SecretKeys } from '../shape/secrets';
import { cached } from '../values/cache';
import { converterOf, normalizerOf } from './drivers';
import { mayBeNull, planOf, type Conversion, type FieldsPlan, type Plan } from './plan';
import { COPY, TO_JSON, vary, type Target } from './target';

/** For a row, which is checked and cut down to the declared fields. */
export interface RowTarget extends Target {
  readonly ifMissing: (type: Definition) => Plan['ifMissing'];
  readonly takesDriverValues: boolean;
  /** Whether an object under a transform or a `t.custom` is a mismatch. */
  readonly rejectsUnfiltered?: boolean;
  /** Whether SQL's text for a time in an `isoDateTime()` field becomes RFC 3339. */
  readonly normalizesTimes?: boolean;
  /** Secrets of a subclass, which are left out even where the parent's type declares them public. */
  readonly overridden?: readonly SecretKeys[];
}

/** `encode`, and an endpoint's response. */
export const RESPONSE: RowTarget = {
  ...TO_JSON,
  forRows,
  takesDriverValues: true,
  ifMissing(type) {
    if (type.default) return 'default';
    // A transform may give undefined, and a row need not have the secrets, even for the user's own code.
    return type.optional || mayTransform(type) || isSecret(type) ? 'omit' : 'mismatch';
  },
};

/** A response under `strictResponses`. */
export const STRICT_RESPONSE: RowTarget = {
  ...RESPONSE,
  ifMissing: (type) => (type.optional && !type.default ? 'omit' : 'mismatch'),
  rejectsUnfiltered: true,
  normalizesTimes: true,
};

/** `encodeRequest`. The defaults are left to the server. */
export const REQUEST: RowTarget = {
  makes: 'json',
  nameOf: (field) => field.wireName,
  isPublic: false,
  forRows,
  takesDriverValues: false,
  ifMissing: (type) => (isRequired(type) ? 'mismatch' : 'omit'),
};

const lenientTargetOf = cached((target: RowTarget) =>
  vary(target, { ifMissing: RESPONSE.ifMissing, rejectsUnfiltered: false }),
);

/** A response's plan, without what `strictResponses` rejects. */
export const lenient = ({ definition, mode, target }: Plan): Plan =>
  planOf(definition, mode, lenientTargetOf(target as RowTarget));

function forRows(plan: Plan): Plan {
  const { definition, mode, conversion } = plan;
  const target = plan.target as RowTarget;
  if (definition.serialize && target.makes === 'dto' && target.rejectsUnfiltered) {
    // The user's own `serialize` is the filter.
    return planOf(definition, mode, { ...target, rejectsUnfiltered: false } as RowTarget);
  }
  const { by } = conversion;
  const isOpaque = formOf(definition) === 'opaque';
  const isThirdParty = by === 'value' && thirdPartyOf(definition) !== undefined;
  const isUnfiltered = isOpaque
    ? !definition.kind.toWire && by !== 'serialize' && !isThirdParty
    : by === 'transform';
  const leavesMissing =
    target.isPublic &&
    (by === 'pipe' || (isThirdParty && definition.optional !== false)) &&
    !(definition.optional || definition.default || isSecret(definition));
  return {
    ...plan,
    ifMissing: leavesMissing ? 'convert' : target.ifMissing(definition),
    ifNull: nullRule(definition),
    conversion: rowConversion(conversion, definition, target),
    fromDriver: target.takesDriverValues ? converterOf(definition) : undefined,
    input:
      by === 'toJSON' || by === 'serialize'
        ? planOf(definition, mode, { ...target, makes: 'dto', nameOf: COPY.nameOf })
        : undefined,
    rejectsObjects: target.rejectsUnfiltered === true && isUnfiltered,
  };
}

function nullRule(definition: Definition): Plan['ifNull'] {
  if (definition.nullable) return 'write';
  if (mayBeNull(definition)) return 'try';
  // SQL spells absence as null.
  return definition.optional ? 'missing' : 'convert';
}

function rowConversion(
  conversion: Conversion,
  definition: Definition,
  target: RowTarget,
): Conversion {
  if (conversion.by === 'fields') return rowFields(conversion, target);
  const write = conversion.by === 'scalar' && target.normalizesTimes && normalizerOf(definition);
  return write ? { by: 'scalar', write } : conversion;
}

function rowFields({ shape, fields, rest }: FieldsPlan, target: RowTarget): FieldsPlan {
  // Only the user's own code gets a secret, so nothing about it has to be fit for sending.
  const relaxed = (plan: Plan): Plan =>
    target.isPublic && isSecret(plan.definition) ? lenient(plan) : plan;
  const isOverridden = (key: string, { definition }: Plan): boolean =>
    target.overridden?.some((keys) => keys.has(key)) === true && !isSecret(definition);
  return {
    by: 'fields',
    shape,
    fields: fields
      .filter(({ key, plan }) => !isOverridden(key, plan))
      .map((field) => ({ ...field, plan: relaxed(field.plan) })),
    rest: typeof rest === 'object' ? relaxed(rest) : 'omit',
  };
}
