/** A text of up to this many characters may be kept alive by its slices. */
export const SMALL_TEXT = 2048;

/** V8 makes a slice of 13 characters or more a view, which keeps all of its text alive. */
export const detached = (slice: string): string =>
  slice.length < 13 ? slice : ` ${slice}`.slice(1);

/** A part of a text, which does not keep a large text alive. */
export const partOf = (text: string, part: string): string =>
  text.length > SMALL_TEXT && part.length < text.length ? detached(part) : part;
