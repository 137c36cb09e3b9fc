/** The commands in a statement that copy files, and what they copy to where. */
import type { Span } from '../../source/text.js';

export interface Copy extends Span {
  /** As they are written, without quotes. */
  sources: string[];
  destination: string;
  takesFolders: boolean;
}

/** A script of such a name copies too, but a source, a folder or a licence does not. */
const COPIES =
  /(?<!\w-)\b(cp|ln|rsync|x?copy(?!right)\w*|COPY(?!RIGHT|ING)\w*|CREATE_LINK|AC_CONFIG_LINKS)\b(?!\/|\.(?!(sh|py|pl|bat)\b)\w)|\$[({]CP\b/;

export function hasCopy(text: string): boolean {
  return COPIES.test(text);
}

const COMMAND =
  /(?:\bfile\s*\(\s*(?:COPY|INSTALL)|\bcopy_directory\w*|(?<![\w-])(?:cp|rsync|install)|\$[({](?:CP|INSTALL\w*)[)}])(?=\s)/g;
const WORD = /(?:\$[({<][^\s)}>]*[)}>]|[^\s"'()\\;|&])+|[;|&)]/g;
const END = /^([;|&)]|(\w+_)?COMMAND|DEPENDS|COMMENT|WORKING_DIRECTORY|VERBATIM|OUTPUT|BYPRODUCTS)$/;
const RECURSIVE = /^-\w{0,8}[rRa]\w{0,8}$|^--(recursive|archive)$/;
const MAX_LENGTH = 2000;

export function copiesIn(text: string): Copy[] {
  const commands = [...text.matchAll(COMMAND)];
  return commands.map(({ 0: command, index: start }, at) => {
    const end = start + command.length;
    const all =
      text.slice(end, Math.min(end + MAX_LENGTH, commands[at + 1]?.index ?? Infinity)).match(WORD) ?? [];
    const last = all.findIndex((word) => END.test(word));
    const words = all.slice(0, last < 0 ? undefined : last);
    const paths = words.filter((word) => !word.startsWith('-'));
    const keyword = paths.indexOf('DESTINATION');
    return {
      start,
      end,
      sources: paths.slice(0, keyword),
      destination: paths.at(keyword < 0 ? -1 : keyword + 1) ?? '',
      takesFolders: /^(file|copy)/.test(command) || words.some((word) => RECURSIVE.test(word)),
    };
  });
}

const BUILD_FOLDER = /^(\$[({]\w*(BINARY_DIR|build_?dir)[)}]|\$[({]BUILD[)}]|(\.\.?\/)*build)(\/|$)/i;

export function isInBuildFolder(path: string): boolean {
  return BUILD_FOLDER.test(path);
}

/** An installer's command may put headers where the build itself then finds them. */
export function copiesIntoBuild(text: string): boolean {
  return /build|BINARY/i.test(text) && copiesIn(text).some(({ destination }) => isInBuildFolder(destination));
}
