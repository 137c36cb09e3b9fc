import { compareText } from '../collections.js';
import type { Rule } from '../engine/rule.js';
import { recover } from '../fix/journal.js';
import { patchFor } from '../fix/patch.js';
import { plan, type PlanOptions } from '../fix/plan.js';
import { writeEdits } from '../fix/write.js';
import { seenFrom } from '../paths.js';
import { isPartialCommit, stage } from '../tree/git.js';
import { Project } from '../project/project.js';
import type { Store } from '../tree/store.js';
import { encode } from '../source/text.js';
import type { Change, FixOptions, FixResult } from '../types.js';
import { toResult } from './result.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

function wholePatch(store: Store, base: string): Buffer {
  const edited = [...store.edits].sort(([a], [b]) => compareText(a.path, b.path));
  return Buffer.concat(
    edited.map(([file, edits]) => patchFor(seenFrom(base, file.path), store.original(file), edits)),
  );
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

export async function runFix(options: FixOptions, rules: readonly Rule[]): Promise<FixResult> {
  const { unsafe = false, dryRun, buffer, confirm } = options;
  const location = locate(options);
  const writes = !dryRun && !buffer;
  const recovered: string[] = [];
  for (const folder of new Set(writes ? [location.extent, location.root] : []))
    recovered.push(...(await recover(folder)));

  return withSession(location, options, rules, async (session) => {
    const { base } = session.workspace;
    const { project, changes, verdicts } = await plan(session.project, {
      unsafe,
      examine: (current) => session.examine(current, unsafe),
      confirm: confirm && asking(confirm, base),
    });
    const { store } = project;
    const written = writes ? await writeEdits(store) : [];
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
    if (recovered.length) result.notices.push(`finished an interrupted fix in ${recovered.length} files`);
    if (dryRun) result.patch = wholePatch(store, base);
    if (buffer) {
      const edited = [...store.edits.keys()].find(({ content }) => content);
      result.output = edited ? encode(store.source(edited)) : buffer.content;
    }
    return result;
  });
}
