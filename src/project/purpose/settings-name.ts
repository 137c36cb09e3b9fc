/** Files of settings, by their names. */
import { splitWords } from '../../header/guard-names.js';
import { splitName } from '../../paths.js';

const SETTINGS_NAME = /(conf|config|settings|options|opts|platform|version)(?![a-z])/i;

export function isNamedAsSettings(path: string): boolean {
  return SETTINGS_NAME.test(splitWords(splitName(path).stem));
}
