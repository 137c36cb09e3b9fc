/**
 * A build file may list headers that another one copies or cuts, or hand them to a routine that does. These are
 * one file's links in such chains; `project/includes/flows.ts` joins them.
 */
import { spanOf, type Span } from '../../source/text.js';
import type { Syntax } from './dialect.js';
import { namesIn } from './names.js';
import { globOf } from './patterns.js';
import type { Handling, Statement } from './statements.js';
import { STEPS } from './steps.js';

/** A header that goes into variables. */
export interface Member {
  /** As an include's. With a star in it, it is a pattern. */
  spelling: string;
  into: string[];
}

export interface Use {
  handling: Exclude<Handling, 'listed'>;
  at: Span;
}

/** What one file does with a variable. */
export interface Flow {
  variable: string;
  into: string[];
  /** What it does itself, with one place for each handling. */
  uses?: Use[];
  /** The file gives it a value of its own, so another file's does not matter. */
  isOwn?: true;
}

export interface Flows {
  members?: Member[];
  globMembers?: Member[];
  flows?: Flow[];
}

export function flowsIn(statements: Statement[], syntax: Syntax): Flows {
  const steps = STEPS[syntax](statements);
  // The languages of one project do not share variables.
  const qualified = (name: string): string => `${syntax} ${name}`;
  const own = new Set(steps.flatMap(({ into, replaces }) => (replaces ? into : [])));
  const found: Flows = {};
  const flows = new Map<string, Omit<Flow, 'into'> & { into: Set<string> }>();
  for (const step of steps) {
    const { text, uses, handling } = step;
    const into = step.into.map(qualified);
    for (const { path } of into.length ? namesIn(text) : []) {
      const spelling = `"${globOf(path, text)}`;
      (found[path.includes('*') ? 'globMembers' : 'members'] ??= []).push({ spelling, into });
    }
    for (const name of into.length || handling !== 'listed' ? uses : []) {
      const isOwn = (own.has(name) && !name.includes(':')) || undefined;
      const flow = flows.get(name) ?? { variable: qualified(name), into: new Set(), isOwn };
      flows.set(name, flow);
      for (const each of into) flow.into.add(each);
      if (handling !== 'listed' && !flow.uses?.some((use) => use.handling === handling))
        (flow.uses ??= []).push({ handling, at: spanOf(step) });
    }
  }
  if (flows.size)
    found.flows = [...flows.values()].map(({ variable, into, uses, isOwn }) => ({
      variable,
      into: [...into],
      uses,
      isOwn,
    }));
  return found;
}
