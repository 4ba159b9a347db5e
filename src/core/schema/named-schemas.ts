import type { JsonSchema } from '../model/kind';
import { isEqual } from '../shape/equality';

/** One type may be described in several forms, by where it stands. */
export interface Form {
  readonly side?: 'Input' | 'Output';
  readonly strict?: boolean;
  readonly rename?: string | undefined;
}

export interface Referral extends Form {
  /** Whatever is the same for each use of the type. */
  readonly subject: object;
  readonly name: string;
  /** Whether it may share the component of an equal schema that has asked for the same name. */
  readonly shares?: boolean;
}

/** Whether OpenAPI takes it as the name of a component. */
export const isSafeName = (name: unknown): boolean =>
  typeof name === 'string' && /^[\w.-]+$/.test(name);

export const safeName = (name: string): string => name.replace(/[^\w.-]/g, '_');

/** The schemas that are referred to by name. The first use of a name gets it bare. */
export class NamedSchemas {
  readonly byName = new Map<string, JsonSchema>();
  readonly #forms = new Map<object, (Form & { name: string; isReused?: boolean })[]>();
  readonly #shared: { wanted: string; name: string }[] = [];

  /** `pointer` says where they will stand in the document. */
  constructor(readonly pointer: string) {}

  refer(referral: Referral, build: () => JsonSchema): JsonSchema {
    return { $ref: this.pointer + this.nameOf(referral, build) };
  }

  /** Keeps a name for a schema from elsewhere. */
  reserve(wanted: string, schema: JsonSchema = {}): string {
    let name = safeName(wanted);
    for (let count = 2; this.byName.has(name); count++) name = `${safeName(wanted)}${count}`;
    this.byName.set(name, schema);
    return name;
  }

  protected nameOf(referral: Referral, build: () => JsonSchema): string {
    const { subject, name: wanted, side = '', strict, rename } = referral;
    const forms = this.#forms.get(subject) ?? [];
    const known = forms.find((form) => isSameForm(form, referral));
    if (known) {
      known.isReused = true;
      return known.name;
    }
    const naming = forms.some((form) => form.rename !== rename) ? (rename ?? '') : '';
    const suffix = forms.length > 0 ? `${strict ? 'Strict' : ''}${naming}${side}` : '';
    const form = { ...referral, name: this.reserve(wanted + suffix), isReused: false };
    this.#forms.set(subject, [...forms, form]);
    const schema = build();
    this.byName.set(form.name, schema);
    // A recursive schema has used its name already.
    if (!referral.shares || form.isReused) return form.name;
    const equal = this.#shared.find(
      (other) => other.wanted === wanted && isEqual(this.byName.get(other.name), schema),
    );
    if (equal) this.byName.delete(form.name);
    else this.#shared.push({ wanted, name: form.name });
    return (form.name = (equal ?? form).name);
  }
}

export const isSameForm = (a: Form, b: Form): boolean =>
  a.side === b.side && a.strict === b.strict && a.rename === b.rename;
