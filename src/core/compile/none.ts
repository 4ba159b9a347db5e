// In a browser's bundle, this stands in for the files that only add speed, as package.json says.
// A form does not need it, and most pages forbid eval.

export const isoString = (date: Date): string => date.toISOString();

const none = (): null => null;

export {
  none as unrolledDecoder,
  none as unrolledItems,
  none as unrolledPrinter,
  none as unrolledReader,
  none as unrolledWriter,
};
