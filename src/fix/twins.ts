/** GCC takes two `#pragma once` headers with the same bytes and time for one file. A fix must not make such a pair. */
import { digestOf } from '../digest.js';
import type { ProjectFile } from '../tree/file.js';
import type { Evidence } from '../project/place.js';
import type { Project } from '../project/project.js';
import { applyEdits } from '../source/edits.js';
import { encode } from '../source/text.js';
import { editsFor, type Verdict } from './verdict.js';

export class TwinWatch {
  /** By the size of its result, the first fix so far. It is digested only when another has that size. */
  private readonly firstOfSize = new Map<number, Verdict | 'digested'>();
  private readonly byDigest = new Map<string, ProjectFile>();

  constructor(private readonly project: Project) {}

  /** Of two fixes with equal results, the later one is held. */
  holdFor(verdict: Verdict): Evidence | undefined {
    const { project } = this;
    const { file, problem } = verdict;
    if (problem.fix?.type !== 'to-pragma' && problem.fix?.type !== 'add-pragma') return undefined;
    const bytes = this.resultOf(verdict);
    const first = this.firstOfSize.get(bytes.length);
    if (!first && !project.hasHeaderOfSize(bytes.length))
      return void this.firstOfSize.set(bytes.length, verdict);
    if (first && first !== 'digested') this.byDigest.set(digestOf(this.resultOf(first)), first.file);
    this.firstOfSize.set(bytes.length, 'digested');

    const digest = digestOf(bytes);
    const twin = this.byDigest.get(digest) ?? project.headersOfSize(bytes.length).get(digest)?.[0];
    if (!twin) return void this.byDigest.set(digest, file);
    if (project.isEmpty(file)) return undefined;
    const reason = `the result would equal ${twin.path}, and GCC could take the two for one file`;
    return { reason, places: [{ file: twin, message: 'would have the same bytes' }] };
  }

  private resultOf(verdict: Verdict): Buffer {
    const edits = editsFor(this.project, verdict).get(verdict.file) ?? [];
    const { text, encoding } = this.project.store.source(verdict.file);
    return encode({ text: applyEdits(text, edits), encoding });
  }
}
