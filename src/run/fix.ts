import { compareText } from '../collections.js';
import { counted } from '../counted.js';
import type { Rule } from '../engine/rule.js';
import { GuardlintError } from '../errors.js';
import { recover } from '../fix/journal.js';
import { patchFor, recodedPatchFor } from '../fix/patch.js';
import { planning, type PlanOptions } from '../fix/plan.js';
import { editedPaths, writeEdits } from '../fix/write.js';
import { seenFrom } from '../paths.js';
import { isPartialCommit, stage, workingTreeEncodings } from '../tree/git.js';
import { repositoryTop } from '../tree/root.js';
import { Project } from '../project/project.js';
import type { Store } from '../tree/store.js';
import { encode } from '../source/text.js';
import type { Change, FixOptions, FixResult } from '../types.js';
import { toResult } from './result.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

/** Where `git apply` and `patch` need different bytes, git wins, and a notice says so. */
function wholePatch(store: Store, base: string, asksGit: boolean): { patch: Buffer; notices: string[] } {
  const { root } = store.tree;
  const edited = [...store.edits].sort(([a], [b]) => compareText(a.path, b.path));
  const paths = edited.map(([file]) => file.path);
  const encodings =
    asksGit && paths.length && repositoryTop(root) ? workingTreeEncodings(root, paths) : undefined;
  const recoded: string[] = [];
  const notices: string[] = [];
  const pieces = edited.map(([file, edits]) => {
    const [path, source] = [seenFrom(base, file.path), store.original(file)];
    const plain = patchFor(path, source, edits);
    const encoding = encodings?.get(file.path);
    if (!encoding) return plain;
    const piece = recodedPatchFor(path, source, edits, encoding);
    if (!piece)
      notices.push(
        `cannot read ${path} in its working-tree-encoding, ${encoding}, so "git apply" may reject the patch; use "patch -p1" or --fix`,
      );
    else if (!piece.equals(plain)) recoded.push(path);
    return piece ?? plain;
  });
  if (recoded.length) {
    const others = recoded.length > 1 ? ` and ${counted(recoded.length - 1, 'other file')}` : '';
    notices.push(
      `the patch has ${recoded[0]}${others} in UTF-8, because of working-tree-encoding; use "git apply", not "patch"`,
    );
  }
  return { patch: Buffer.concat(pieces), notices };
}

function fromRoot(base: string, change: Change): Change {
  return {
    ...change,
    path: seenFrom(base, change.path),
    alsoEdits: change.alsoEdits.map((path) => seenFrom(base, path)),
  };
}

function asking(confirm: NonNullable<FixOptions['confirm']>, base: string): PlanOptions['confirm'] {
  return (change, { hold }, store, edits) => {
    const patch = Buffer.concat(
      [...edits].map(([file, list]) => patchFor(seenFrom(base, file.path), store.source(file), list)),
    );
    return confirm({ change: fromRoot(base, change), held: hold?.reason ?? null, patch });
  };
}

/** Whether the options ask for verifying. */
function verifies({ verify, verifyCommand, dryRun, buffer }: FixOptions): boolean {
  if (!verify && verifyCommand === undefined) return false;
  if (verifyCommand?.trim() === '') throw new GuardlintError('the command to verify with is empty');
  if (dryRun || buffer)
    throw new GuardlintError('verifying needs the fixes on disk, so it cannot go with "dryRun" or "buffer"');
  return true;
}

export async function runFix(options: FixOptions, rules: readonly Rule[]): Promise<FixResult> {
  const { unsafe = false, dryRun, buffer, confirm } = options;
  const isVerifying = verifies(options);
  const location = locate(options);
  const writes = !dryRun && !buffer;
  const recovered: string[] = [];
  for (const folder of new Set(writes ? [location.extent, location.root] : []))
    recovered.push(...(await recover(folder)));

  return withSession(location, options, rules, async (session) => {
    const { base } = session.workspace;
    const baselined = new WeakMap<Project, number>();
    const replan = planning(session.project, {
      unsafe,
      examine(current) {
        const verdicts = session.examine(current, unsafe);
        baselined.set(current, session.baselined);
        return verdicts;
      },
      confirm: confirm && asking(confirm, base),
    });
    const verified = isVerifying
      ? await (
          await import('../fix/verify/verify.js')
        ).verify(session.project.store, replan, { ...options, cwd: location.root })
      : undefined;
    const { project, changes, verdicts } = verified?.plan ?? (await replan());
    // The plan that is kept need not be the last one that was made.
    session.baselined = baselined.get(project) ?? 0;
    const { store } = project;
    const written = verified ? editedPaths(store) : writes ? await writeEdits(store) : [];
    // Files with unstaged changes are locked, so what is staged here is our edits and nothing else.
    if (options.staged && writes) stage(store.tree.root, written);

    const result: FixResult = {
      ...toResult(session, writes ? new Project(store.written()) : project, verdicts),
      changes: changes.map((change) => fromRoot(base, change)),
    };
    if (options.staged && written.length && isPartialCommit()) {
      result.notices.push(
        'git commits these files past the index; run "git add" on them afterwards, or the index keeps the old text',
      );
    }
    result.notices.push(...recovered, ...(verified?.notices ?? []));
    if (verified) result.verification = verified.verification;
    if (dryRun) {
      const { patch, notices } = wholePatch(store, base, options.gitignore !== false);
      result.patch = patch;
      result.notices.push(...notices);
    }
    if (buffer) {
      const edited = [...store.edits.keys()].find(({ content }) => content);
      result.output = edited ? encode(store.source(edited)) : buffer.content;
    }
    return result;
  });
}
