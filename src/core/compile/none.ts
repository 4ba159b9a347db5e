// In a browser's bundle, this stands in for every file that generates code, as package.json says.
// A form does not need the speed, and most pages forbid eval.

const none = (): null => null;

export {
  none as unrolledDecoder,
  none as unrolledEquality,
  none as unrolledItems,
  none as unrolledPrinter,
  none as unrolledReader,
  none as unrolledUpdate,
  none as unrolledWriter,
};
