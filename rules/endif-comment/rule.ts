import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { carriesMore, macroNamedBy, replaceWord } from '../../src/header/closing-comment.js';
import { likenessToFile, looksLikeGuard } from '../../src/header/guard-names.js';
import type { Mention } from '../../src/header/mentions.js';
import { workingGuard } from '../../src/header/outline.js';
import { closingComment } from '../../src/policy/naming.js';
import { readable } from '../../src/source/text.js';

/** Why it may take more than the guard's name to put the comment right. */
function doubtAbout(
  { file, project }: Subject,
  guard: string,
  named: string,
  mentions: Mention[],
): Problem['doubt'] {
  // Of a pasted guard, the comment may be the one line that was put right.
  const isBetter = likenessToFile(named, file.path) > likenessToFile(guard, file.path);
  if (isBetter && project.guardedBy(guard).length > 1)
    return { reason: "the comment fits the file's name, so the guard may be what is wrong", places: [] };
  const test = looksLikeGuard(named) ? undefined : mentions.findLast(({ role }) => role === 'test');
  return (
    test && {
      reason: "the comment is another conditional's, so the ones above it may be out of place too",
      places: [
        { file, at: { start: test.offset, end: test.offset + named.length }, message: `tests ${named}` },
      ],
    }
  );
}

export const endifComment: Rule = {
  name: 'endif-comment',
  severity: 'warn',
  summary: 'The comment on the closing #endif names another macro, or is not in the configured form.',
  fix: 'safe',
  yieldsTo: ['broken-guard', 'guard-style'],
  check(subject) {
    const { file, outline, project } = subject;
    const { settings, path } = file;
    const guard = workingGuard(outline);
    if (!guard?.close) return [];
    const { name, close: at } = guard;
    const written = readable(at.comment);
    // clang-tidy asks for no comment, but one that is there has to be the guard's name.
    const failsLlvm =
      settings.spelling === 'llvm' && !['', `// ${name}`, `/* ${name} */`].includes(written.trim());
    if (settings.endifComment === undefined && !failsLlvm) {
      const named = macroNamedBy(written);
      if (!named || named === name) return [];
      const mentions = project.mentionsIn(file, [named]);
      const isTested = mentions.some(({ offset }) => guard.open.start < offset && offset < guard.open.end);
      if (isTested) return [];
      const message = `the comment names ${named}, but this #endif closes ${name}`;
      const doubt = doubtAbout(subject, name, named, mentions);
      const fix = { type: 'set-comment', comment: replaceWord(written, named, name) } as const;
      return [
        {
          at,
          message,
          fix,
          doubt,
          group: project.collisionOf(file)?.kind === 'duplicate' ? name : undefined,
        },
      ];
    }
    const comment = closingComment(settings, path, name);
    const hasMore = carriesMore(written);
    if (written.trimEnd() === comment.trimEnd() || (hasMore && written.startsWith(comment))) return [];
    // cpplint lets a header that has no line comment close with a block comment, as C89 needs.
    const isCpplint = settings.spelling === 'google' || settings.spelling === 'chromium';
    if (isCpplint && written.trim() === `/* ${name} */` && !project.store.ask(file, 'hasLineComment'))
      return [];
    return [
      {
        at,
        message: comment
          ? `the guard should close with "#endif${comment}"`
          : 'the closing #endif should have no comment',
        fix: hasMore ? undefined : { type: 'set-comment', comment },
        doubt: hasMore ? { reason: 'the comment holds more than a name', places: [] } : undefined,
      },
    ];
  },
};
