import { DefinitionError } from '../core/issues/errors';
import type { JsonSchema } from '../core/model/kind';
import { isSameForm, NamedSchemas, safeName, type Referral } from '../core/schema/named-schemas';
import { isEqual } from '../core/shape/equality';

/** With `stableNames`: no name depends on the other routes, or on their order. */
export class StableSchemas extends NamedSchemas {
  /** What is being described, as an error names it. */
  place = 'the option components';
  private readonly referrals = new Map<object, Referral[]>();
  private readonly firstUses = new Map<string, { place: string; subject?: object | undefined }>();

  override reserve(name: string, schema: JsonSchema = {}, subject?: object): string {
    const first = this.firstUses.get(name);
    if (!first) {
      this.firstUses.set(name, { place: this.place, subject });
      this.byName.set(name, schema);
    } else if (!isEqual(this.byName.get(name), schema)) {
      const places =
        first.place === this.place
          ? `both in ${this.place}`
          : `in ${first.place} and in ${this.place}`;
      const advice = subject && subject === first.subject ? ONE_TYPE : TWO_TYPES;
      throw new DefinitionError(
        `Two different schemas have the name ${name}, ${places}. ${advice}`,
      );
    }
    return name;
  }

  protected override nameOf(referral: Referral, build: () => JsonSchema): string {
    const { subject, side } = referral;
    const name = safeName(referral.name) + (side === 'Input' ? side : '');
    const earlier = this.referrals.get(subject) ?? [];
    if (earlier.some((other) => other.name === referral.name && isSameForm(other, referral))) {
      return name;
    }
    this.referrals.set(subject, [...earlier, referral]);
    return this.reserve(name, build(), subject);
  }
}

const TWO_TYPES =
  "Give one of them another name: type.named('Other'), t.struct(YourStruct).named('Other'), or in Zod schema.meta({ id: 'Other' })";

const ONE_TYPE = `They are one type, which inherits another strict or rename in each place. Set that option on the type itself. If it holds no other named type, you can also name one use: type.named('Other')`;
