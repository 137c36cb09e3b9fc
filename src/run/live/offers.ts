/** What an editor can do about the findings in an open file. Nothing is written: every offer is a list of edits. */
import { groupBy } from '../../collections.js';
import { judge } from '../../fix/judge.js';
import { insertAbove, startOfBody } from '../../fix/layout.js';
import { planning } from '../../fix/plan.js';
import { describeFix, type Verdict } from '../../fix/verdict.js';
import type { Place } from '../../project/place.js';
import type { Project } from '../../project/project.js';
import type { ProjectFile } from '../../tree/file.js';
import { Store } from '../../tree/store.js';
import type { Finding, TextEdit } from '../../types.js';
import type { Session } from '../session.js';
import { diagnose, namedFindings } from './diagnose.js';
import type { LiveProject } from './live-project.js';
import { isNewHeader, reportOnNewHeader } from './new-header.js';
import { HastyShelf } from './search.js';
import { editsOf, toTextEdits } from './text-edits.js';

export type Offer =
  | { type: 'fix' | 'held-fix' | 'no-fix' | 'suppress'; finding: Finding; edits: TextEdit[] }
  | { type: 'protect'; description: string; edits: TextEdit[] }
  | { type: 'fix-all'; edits: TextEdit[] };

export interface Wish {
  /** The open file, as the editor names it. */
  name: string;
  /** The lines to offer quick fixes for, if any are wanted. */
  lines: { first: number; last: number } | undefined;
  /** With `if-found`, only beside other offers. */
  fixAll: 'yes' | 'no' | 'if-found';
  /** Nobody has asked yet: the editor wants to know whether to show a light bulb. */
  isForBulb: boolean;
}

function isWanted({ lines }: Wish, { line }: Finding): boolean {
  return lines !== undefined && lines.first <= line && line <= lines.last;
}

/** A quick look, which judges no fix. */
export function mayHaveOffers(live: LiveProject, wish: Wish): boolean {
  const file = live.fileNamed(wish.name);
  if (!file) return false;
  if (wish.lines && isNewHeader(live.store, file)) return true;
  return diagnose(live, [wish.name]).findings.some((each) => wish.fixAll === 'yes' || isWanted(wish, each));
}

export async function findOffers(live: LiveProject, wish: Wish, signal: AbortSignal): Promise<Offer[]> {
  const file = live.fileNamed(wish.name);
  if (!file) return [];
  // A dry run shows which words the judging will ask for, so that the search for them can be called off.
  const hasty = new HastyShelf(live.store.shelf);
  new Offering(live, live.sessionOn(new Store(hasty), [file]), file).rehearse();
  if (hasty.unsearched.size) await live.learn(hasty.unsearched, signal);
  if (signal.aborted) return [];

  const offering = new Offering(live, live.sessionOn(live.store, [file]), file);
  const offers = wish.lines ? await offering.forLines(wish) : [];
  const wantsAll = wish.fixAll === 'yes' || (wish.fixAll === 'if-found' && offers.length > 0);
  return wantsAll ? [...offers, ...(await offering.fixAll())] : offers;
}

class Offering {
  private readonly project: Project;

  constructor(
    private readonly live: LiveProject,
    private readonly session: Session,
    private readonly file: ProjectFile,
  ) {
    this.project = session.project;
  }

  rehearse(): void {
    this.session.examine(this.project, true);
    this.onNewHeader();
  }

  async forLines(wish: Wish): Promise<Offer[]> {
    const found = [...this.findings(false)].filter(([finding]) => isWanted(wish, finding));
    // A held fix gets its name, and the uses that follow it, only when it is judged as one to be applied.
    const held = found.some(([{ fix }]) => fix === 'unsafe') ? [...this.findings(true)] : [];
    const offers: Offer[] = [];
    for (const [finding, verdict] of found) {
      const isSame = ([{ rule, line, column }]: [Finding, Verdict]): boolean =>
        rule === finding.rule && line === finding.line && column === finding.column;
      const judged = finding.fix === 'unsafe' ? held.find(isSame) : undefined;
      offers.push(...(await this.fix(...(judged ?? [finding, verdict]))));
    }
    offers.push(...(await this.protect()));
    for (const [first] of groupBy(found, ([{ rule }]) => rule).values())
      if (first) offers.push(...this.suppress(...first));
    return offers;
  }

  /** It runs when one file is saved, so it leaves no edit unsaved in another. */
  async fixAll(): Promise<Offer[]> {
    const planned = await planning(this.project, {
      unsafe: false,
      examine: (project) => this.session.examine(project),
      confirm: ({ alsoEdits }) => Promise.resolve(alsoEdits.length ? 'no' : 'yes'),
    })();
    const edits = editsOf(this.live, planned);
    return edits.length ? [{ type: 'fix-all', edits }] : [];
  }

  private findings(unsafe: boolean): Map<Finding, Verdict> {
    return namedFindings(this.live, this.project, this.session.examine(this.project, unsafe));
  }

  private onNewHeader(): Verdict | undefined {
    const { project, file } = this;
    if (!isNewHeader(project.store, file)) return undefined;
    return judge(project, [reportOnNewHeader(project, file)], { unsafe: false })[0];
  }

  private async protect(): Promise<Offer[]> {
    const verdict = this.onNewHeader();
    const [first, ...rest] = verdict?.safety === 'safe' ? await this.apply(verdict) : [];
    if (!verdict || !first) return [];
    // An editor's empty buffer may be one empty line, which should not stay above the guard.
    const isBlank = /^[ \t\r\n]*$/.test(this.project.store.source(this.file).text);
    const edits = [isBlank ? { ...first, line: 1, column: 1 } : first, ...rest];
    return [{ type: 'protect', description: describeFix(verdict), edits }];
  }

  private async fix(finding: Finding, verdict: Verdict): Promise<Offer[]> {
    if (!finding.fix) return finding.held ? [{ type: 'no-fix', finding, edits: [] }] : [];
    const edits = await this.apply(verdict);
    return edits.length ? [{ type: finding.fix === 'safe' ? 'fix' : 'held-fix', finding, edits }] : [];
  }

  /** Through a plan, which takes back a fix whose result does not read as it should. */
  private async apply(verdict: Verdict): Promise<TextEdit[]> {
    const examine = (project: Project): Verdict[] => (project === this.project ? [verdict] : []);
    const planned = await planning(this.project, { unsafe: true, examine })();
    return editsOf(this.live, planned);
  }

  private suppress(finding: Finding, { problem }: Verdict): Offer[] {
    // Such a rule is about suppressions, and one more is no answer to it.
    if (this.live.rules.find(({ name }) => name === finding.rule)?.ignoresBlanket) return [];
    // A comment in only one of two identical headers would make them differ, which is another finding.
    const isCopy = ({ file }: Place): boolean =>
      file !== this.file && this.project.identicalTo(this.file).includes(file);
    if (problem.related?.some(isCopy)) return [];
    const source = this.project.store.source(this.file);
    const edit = insertAbove(source.text, startOfBody(source.text), [
      `/* guardlint-disable ${finding.rule} */`,
    ]);
    return [{ type: 'suppress', finding, edits: toTextEdits(finding.path, source, [edit]) }];
  }
}
