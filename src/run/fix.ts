import { compareText } from '../collections.js';
import type { Rule } from '../engine/rule.js';
import { recover } from '../fix/journal.js';
import { patchFor } from '../fix/patch.js';
import { plan, type PlanOptions } from '../fix/plan.js';
import { writeEdits } from '../fix/write.js';
import { stage } from '../project/git.js';
import { Project } from '../project/project.js';
import type { Store } from '../project/store.js';
import { encode } from '../source/text.js';
import type { FixOptions, FixResult } from '../types.js';
import { toResult } from './result.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

function wholePatch(store: Store): Buffer {
  const edited = [...store.edits].sort(([a], [b]) => compareText(a.path, b.path));
  return Buffer.concat(edited.map(([file, edits]) => patchFor(file.path, store.original(file), edits)));
}

function asking(confirm: NonNullable<FixOptions['confirm']>): PlanOptions['confirm'] {
  return (change, { hold }, store, edits) => {
    const patch = Buffer.concat(
      [...edits].map(([file, list]) => patchFor(file.path, store.source(file), list)),
    );
    return confirm({ change, held: hold?.reason ?? null, patch });
  };
}

export async function runFix(options: FixOptions, rules: readonly Rule[]): Promise<FixResult> {
  const { unsafe = false, dryRun, buffer, confirm } = options;
  const location = locate(options);
  const writes = !dryRun && !buffer;
  const recovered = writes ? await recover(location.root) : [];

  return withSession(location, options, rules, async (session) => {
    const { project, changes, verdicts } = await plan(session.project, {
      unsafe,
      examine: (current) => session.examine(current, unsafe),
      confirm: confirm && asking(confirm),
    });
    const { store } = project;
    const written = writes ? await writeEdits(store) : [];
    // Files with unstaged changes are locked, so what is staged here is our edits and nothing else.
    if (options.staged && writes) stage(location.root, written);

    const result: FixResult = {
      ...toResult(session, writes ? new Project(store.written()) : project, verdicts),
      changes,
    };
    if (recovered.length) result.notices.push(`finished an interrupted fix in ${recovered.length} files`);
    if (dryRun) result.patch = wholePatch(store);
    if (buffer) {
      const edited = [...store.edits.keys()].find(({ content }) => content);
      result.output = edited ? encode(store.source(edited)) : buffer.content;
    }
    return result;
  });
}
