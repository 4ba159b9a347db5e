export { parseXml } from './parse';
export { fromXml } from './read';
export { toXml, type ToXmlOptions } from './write';
