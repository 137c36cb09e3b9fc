/** What `.gitattributes` files say about whose code a file is. They are read as text, so a tarball gets the same answer. */
import ignore from 'ignore';
import { below, fileName } from '../paths.js';
import { nameFilterOf } from './name-filter.js';

/** `false` where an attribute is unset in so many words. */
export interface Attributes {
  vendored?: boolean;
  generated?: boolean;
}

export interface AttributeRule {
  matches(path: string): boolean;
  attributes: Attributes;
}

const LINE = /^\s*(?:"([^"]+)"|([^\s#]\S*))\s+(.*linguist-.*)$/gm;
const SETTING = /(?:^|\s)([-!]?)linguist-(vendored|generated)(?:=(\w+))?(?=\s|$)/g;

/** Unlike in `.gitignore`, a pattern that matches a folder says nothing about what is in it. */
function matcherFor(pattern: string): (path: string) => boolean {
  const matcher = ignore({ ignorecase: false }).add([pattern, '!*/']);
  // Every header meets every pattern, and the library is slow and remembers each path.
  const folder = /^\/?((?:[\w.-]+\/)*)/.exec(pattern)?.[1] ?? '';
  const mayMatch = nameFilterOf([pattern]);
  return (path) => path.startsWith(folder) && mayMatch(fileName(path)) && matcher.ignores(path);
}

export function parseAttributes(text: string, folder: string): AttributeRule[] {
  return [...text.matchAll(LINE)].flatMap(([, quoted, plain = '', settings = '']) => {
    const attributes: Attributes = {};
    for (const [, sign, name, value] of settings.matchAll(SETTING))
      attributes[name as keyof Attributes] = sign === '!' ? undefined : !sign && value !== 'false';
    const matches = matcherFor(quoted ?? plain);
    return Object.keys(attributes).length
      ? { matches: (path: string) => matches(below(folder, path)), attributes }
      : [];
  });
}

/** `rules` has the outermost file's first, so that later ones win. */
export function attributesOf(rules: AttributeRule[], path: string): Attributes {
  return Object.assign(
    {},
    ...rules.filter((rule) => rule.matches(path)).map(({ attributes }) => attributes),
  ) as Attributes;
}
