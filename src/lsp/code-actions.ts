/** A request for code actions as a wish, and offers as code actions. */
import {
  CodeActionKind,
  CodeActionTriggerKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionContext,
  type CodeActionParams,
  type Diagnostic,
} from 'vscode-languageserver/node';
import { printable } from '../report/text.js';
import type { Offer, Wish } from '../run/live/offers.js';
import { rangeOf, SOURCE } from './diagnostics.js';
import type { OpenFiles } from './documents.js';
import { toWorkspaceEdit } from './workspace-edit.js';

const { QuickFix, SourceFixAll } = CodeActionKind;
export const KINDS = [QuickFix, SourceFixAll];

/** Kinds form a hierarchy: `source` asks for `source.fixAll` too. */
function asksFor({ only }: CodeActionContext, kind: string): boolean {
  return !only || only.some((asked) => asked === '' || `${kind}.`.startsWith(`${asked}.`));
}

export function toWish(name: string, { range: { start, end }, context }: CodeActionParams): Wish {
  const isForBulb = context.triggerKind === CodeActionTriggerKind.Automatic && !context.only;
  // Some clients cannot ask for a kind, so a menu has it too.
  const unasked = isForBulb ? 'no' : 'if-found';
  return {
    name,
    isForBulb,
    lines: asksFor(context, QuickFix) ? { first: start.line + 1, last: end.line + 1 } : undefined,
    fixAll: !context.only ? unasked : asksFor(context, SourceFixAll) ? 'yes' : 'no',
  };
}

function titleOf(offer: Offer): string {
  switch (offer.type) {
    case 'fix':
      return offer.finding.fixDescription ?? '';
    case 'held-fix':
      return `unsafe: ${offer.finding.fixDescription} (held: ${offer.finding.held})`;
    case 'no-fix':
      return `fix ${offer.finding.rule}`;
    case 'suppress':
      return `disable ${offer.finding.rule} for this file`;
    case 'protect':
      return offer.description;
    case 'fix-all':
      return 'apply all safe guardlint fixes to this file';
  }
}

function diagnosticsFor(offer: Offer, { diagnostics }: CodeActionContext, open: OpenFiles): Diagnostic[] {
  if (!('finding' in offer)) return [];
  const { line } = rangeOf(offer.finding, open).start;
  return diagnostics.filter(
    ({ source, code, range }) =>
      source === SOURCE && code === offer.finding.rule && range.start.line === line,
  );
}

export function toCodeActions(
  offers: Offer[],
  context: CodeActionContext,
  open: OpenFiles,
  client: ClientCapabilities,
): CodeAction[] {
  return offers.flatMap((offer): CodeAction[] => {
    const action = {
      title: printable(titleOf(offer)).replace(/^./, (first) => first.toUpperCase()),
      kind: offer.type === 'fix-all' ? SourceFixAll : QuickFix,
      diagnostics: diagnosticsFor(offer, context, open),
      isPreferred: offer.type === 'fix' || offer.type === 'protect',
    };
    if (offer.type !== 'no-fix') return [{ ...action, edit: toWorkspaceEdit(offer.edits, open, client) }];
    const disabled = { reason: printable(offer.finding.held ?? '') };
    return client.textDocument?.codeAction?.disabledSupport ? [{ ...action, disabled }] : [];
  });
}
