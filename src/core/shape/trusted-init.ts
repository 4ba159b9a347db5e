/** Passed to a struct's constructor in place of input, when the fields are valid already. */
export class TrustedInit {
  constructor(readonly fill: (instance: object) => void) {}
}

/** Asks for an instance with no fields yet. */
export const BLANK = new TrustedInit(() => undefined);
