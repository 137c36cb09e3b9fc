/** Includes whose file name a build fills in, as `#include "ops/NAME.h"` in a template or `"ops/%s.h"` in a script. */

const MARKED = String.raw`[\w.-]{0,40}(?:%s|%\(\w+\)s|@\w+@|\$+\w+|[$#]*\{+[^}\n]{0,40}\}+|\$\([^)\n]{1,40}\))[\w.-]{0,40}`;
const ENDING = String.raw`\.h(?:h|pp|xx)?`;
/** Capitals are a placeholder only if no file has that name, which the project has to tell. */
const IN_CODE = new RegExp(String.raw`\w/(?:${MARKED}|[A-Z_]{3,})${ENDING}$`);
const IN_TEXT = new RegExp(
  String.raw`#\s*include\s*\\?["<]((?:[\w.-]{1,80}/){1,20}${MARKED}${ENDING})\b`,
  'g',
);

export function placeholdersAmong(includes: string[]): string[] {
  return includes.filter((spelling) => /[A-Z_%@$})]/.test(spelling) && IN_CODE.test(spelling));
}

/** In a script, or in a template of another language. */
export function placeholdersIn(text: string): string[] {
  return text.includes('include') ? [...text.matchAll(IN_TEXT)].map(([, name]) => `"${name}`) : [];
}
