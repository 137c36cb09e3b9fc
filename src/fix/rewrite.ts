/** Turns an action into edits to one file. No I/O, and no judgement of safety. */
import type { Settings } from '../config/settings.js';
import type { Action } from '../engine/action.js';
import { isRemark, macroNamedBy, replaceWord } from '../header/closing-comment.js';
import type { Suppression } from '../header/comments.js';
import { PRAGMA } from '../header/opening.js';
import type { Guard, Outline } from '../header/outline.js';
import { formsOf } from '../policy/forms.js';
import { closingComment } from '../policy/naming.js';
import type { Layout } from '../project/habits/layouts.js';
import { scanDirectives } from '../source/directives.js';
import { sortEdits, type Edit } from '../source/edits.js';
import { isBlankText, lineEnd, lineEndingNear, nextLine } from '../source/lines.js';
import { skipTrivia } from '../source/skip.js';
import { bodyStart, storable, type SourceText, type Span } from '../source/text.js';
import {
  appendLine,
  insertAbove,
  insertBelow,
  insertClosing,
  insertOpening,
  removeSpans,
  startOfBody,
} from './layout.js';

export interface Draft extends SourceText {
  path: string;
  settings: Settings;
  outline: Outline;
  layout: () => Layout;
  mayTakePragma: () => boolean;
}

function replace({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

/** `name` is the guard's new name, for the actions that have one. A rename is made from its uses. */
export function rewrite(draft: Draft, action: Exclude<Action, { type: 'rename' }>, name: string): Edit[] {
  const { text, outline, encoding } = draft;
  const guard = outline.guard as Required<Guard>;
  switch (action.type) {
    case 'add-guard':
      return sortEdits(addGuard(draft, name));
    case 'repair':
    case 'rename-alone':
      return sortEdits(repair(text, guard, name));
    case 'remove-endif':
      return removeSpans(text, outline.unpaired ? [outline.unpaired.at] : []);
    case 'add-pragma':
      return sortEdits(addPragma(draft));
    case 'to-pragma':
      return sortEdits(toPragma(draft, guard));
    case 'remove-pragma':
      return removeDirectives(text, pragmaSpans(outline));
    case 'widen':
      return sortEdits(widen(text, guard));
    case 'set-comment':
      return [replace({ start: guard.close.rest, end: guard.close.end }, storable(action.comment, encoding))];
    case 'unwrap':
      return removeSpans(text, action.guard.wrapping);
    case 'remove-suppression':
      return action.rule
        ? [dropFromList(action.suppression, action.rule)]
        : dropSuppression(text, action.suppression);
  }
}

function pragmaSpans({ pragmas = [] }: Outline): Span[] {
  return pragmas.map(({ whole }) => whole);
}

/** The comments in directives that say more than what the directive is. */
function remarksIn(text: string, { start, end }: Span): string[] {
  const piece = text.slice(start, end);
  const remarks: string[] = [];
  const onSkipped = (kind: string, from: number, to: number): void => {
    const comment = piece.slice(from, to);
    const isOnEndif = /#\s*endif\s*$/.test(piece.slice(Math.max(from - 80, 0), from));
    const isLabel = isOnEndif || /guard|inclu|once|_H(PP)?_*\b/i.test(comment);
    if (kind === 'comment' && (!isLabel || isRemark(comment))) remarks.push(comment);
  };
  scanDirectives(piece, { onSkipped });
  return remarks;
}

/** Replaces directives by lines, and keeps their remarks on lines of their own. */
function replaceDirectives(text: string, span: Span, lines: string[]): Edit {
  return replace(span, [...remarksIn(text, span), ...lines].join(lineEndingNear(text, span.end)));
}

function removeDirectives(text: string, spans: Span[]): Edit[] {
  const remarked = spans.filter((span) => remarksIn(text, span).length);
  const bare = spans.filter((span) => !remarked.includes(span));
  return sortEdits([
    ...remarked.map((span) => replaceDirectives(text, span, [])),
    ...removeSpans(text, bare),
  ]);
}

function isFirstThing(text: string, { start }: Span): boolean {
  return skipTrivia(text, bodyStart(text), start) === start;
}

function openingFor({ settings, outline, layout, mayTakePragma }: Draft, name: string): string[] {
  const { pragma } = formsOf(settings);
  const habit = layout().opening ?? ['#ifndef {guard}', '#define {guard}'];
  const keepsPragma = habit.includes(PRAGMA) && pragma === 'allowed' && !outline.pragmas && mayTakePragma();
  const lines = keepsPragma ? habit : habit.filter((line) => line !== PRAGMA);
  return [
    ...lines.map((line) => line.replace('{guard}', () => name)),
    ...(pragma === 'required' ? [PRAGMA] : []),
  ];
}

function addGuard(draft: Draft, name: string): Edit[] {
  const { text, encoding, outline, settings, path, layout } = draft;
  const { pragma } = formsOf(settings);
  const opening = openingFor(draft, name);
  const endifComment = settings.endifComment ?? layout().comment;
  const closing = `#endif${storable(closingComment({ ...settings, endifComment }, path, name), encoding)}`;
  const pragmas = pragma === 'allowed' && !outline.pragmas?.[0]?.written ? [] : pragmaSpans(outline);
  const [first] = pragmas;
  const takesItsPlace =
    first && isFirstThing(text, first) && /^#/.test(text.slice(first.start, first.start + 1));
  const removals = removeDirectives(text, pragmas.slice(takesItsPlace ? 1 : 0));
  const top = takesItsPlace
    ? replaceDirectives(text, first, hasBlankLineBelow(text, first) ? opening : [...opening, ''])
    : insertOpening(text, opening, layout());
  const bottom = insertClosing(text, closing);
  // A removal may have taken the place where the opening goes, or the file may have no body at all.
  const around = removals.find(({ start, end }) => start < top.start && top.start < end);
  if (around) top.start = top.end = around.start;
  return [top, ...removals, bottom];
}

function hasBlankLineBelow(text: string, { end }: Span): boolean {
  const start = nextLine(text, end);
  return isBlankText(text, { start, end: lineEnd(text, start) });
}

function addPragma({ text, outline, layout }: Draft): Edit[] {
  const { guard } = outline;
  const removals = removeDirectives(text, pragmaSpans(outline));
  if (guard?.define) return [...removals, insertBelow(text, guard.define, PRAGMA)];
  const [first, ...others] = pragmaSpans(outline);
  if (first && isFirstThing(text, first)) {
    return [replaceDirectives(text, first, [PRAGMA]), ...removeDirectives(text, others)];
  }
  return [insertOpening(text, [PRAGMA], { ...layout(), isSetOff: layout().isSetOff ?? true }), ...removals];
}

/** Of the `#endif`s that end a header together, any may go. Where their comments are swapped, it is the one with the guard's name. */
function endifToRemove(text: string, { name, define, close }: Required<Guard>): Span {
  if (macroNamedBy(close.comment) === name || text.lastIndexOf(name, close.start) < define.end) return close;
  let below = close.start;
  for (const directive of scanDirectives(text, { until: close.start - 1 }).directives.toReversed()) {
    if (directive.name !== 'endif' || skipTrivia(text, directive.end, below) < below) break;
    if (macroNamedBy(text.slice(directive.rest, directive.end)) === name) return directive;
    below = directive.start;
  }
  return close;
}

function toPragma({ text, outline }: Draft, guard: Required<Guard>): Edit[] {
  const { open, define } = guard;
  const close = endifToRemove(text, guard);
  const kept = outline.pragmas?.find(({ applies, at }) => applies === 'always' && at.start < open.start);
  const others = pragmaSpans(outline).filter((span) => span !== kept?.whole);
  if (kept) return removeDirectives(text, [open, define, close, ...others]);
  return [replaceDirectives(text, open, [PRAGMA]), ...removeDirectives(text, [define, close, ...others])];
}

function repair(text: string, guard: Guard, name: string): Edit[] {
  const { open, at, define, close, junk, fault } = guard;
  const edits: Edit[] = [];
  if (fault === 'inverted') edits.push(inverted(text, guard, name));
  else edits.push(replace({ start: at.start, end: junk?.end ?? at.end }, name));

  if (!define) {
    const sign = /^#[ \t]*/.exec(text.slice(open.start, open.end))?.[0] ?? '#';
    edits.push(insertBelow(text, open, `${sign}define ${name}`));
  } else {
    const hasJunk = junk && text.startsWith(junk.written, define.at.start);
    edits.push(
      replace(
        { start: define.at.start, end: hasJunk ? define.at.start + junk.written.length : define.at.end },
        name,
      ),
    );
  }
  if (close) {
    const comment = junk
      ? close.comment.replace(junk.written, () => name)
      : replaceWord(replaceWord(close.comment, guard.name, name), define?.name ?? name, name);
    edits.push(replace({ start: close.rest, end: close.rest + close.comment.length }, comment));
  }
  return edits.filter((edit) => edit.text !== text.slice(edit.start, edit.end));
}

function inverted(text: string, { open, at }: Guard, name: string): Edit {
  const before = text.slice(open.start, at.start);
  const negated = before.includes('ifdef')
    ? before.replace('ifdef', 'ifndef')
    : before.replace(/\bif\b\s*/, 'if !');
  return replace({ start: open.start, end: at.end }, negated + name);
}

/** Moves one end of the guard past what lies outside. The next round moves the other, if need be. */
function widen(text: string, { open, define, close, outside }: Required<Guard>): Edit[] {
  const copyOf = ({ start, end }: Span): string => text.slice(start, end);
  if (((outside.code ?? outside.anything)?.start ?? 0) > open.start) {
    return [...removeSpans(text, [close]), appendLine(text, copyOf(close))];
  }
  return [
    insertAbove(text, startOfBody(text), [copyOf(open), copyOf(define)]),
    ...removeSpans(text, [open, define]),
  ];
}

function dropFromList({ rules }: Suppression, rule: Span): Edit {
  const position = rules.findIndex(({ start }) => start === rule.start);
  const next = rules[position + 1];
  return replace(
    next
      ? { start: rule.start, end: next.start }
      : { start: rules[position - 1]?.end ?? rule.start, end: rule.end },
    '',
  );
}

function dropSuppression(text: string, { at, comment }: Suppression): Edit[] {
  const rest = text.slice(comment.start, at.start) + text.slice(at.end, comment.end);
  return /^[\s/*!]*$/.test(rest) ? removeSpans(text, [comment]) : [replace(at, '')];
}
