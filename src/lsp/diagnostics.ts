/** Findings as diagnostics. */
import { DiagnosticSeverity, type Connection, type Diagnostic, type Range } from 'vscode-languageserver/node';
import { groupBy } from '../collections.js';
import { printable } from '../report/text.js';
import type { Finding } from '../types.js';
import type { OpenFiles } from './documents.js';

export const SOURCE = 'guardlint';

/** A finding about the whole file has no width, and would be hard to see. It gets the first line. */
export function rangeOf({ path, line, column, endColumn }: Finding, open: OpenFiles): Range {
  const start = open.positionIn(path, line, column);
  if (line > 1 || endColumn > 1) return { start, end: open.positionIn(path, line, endColumn) };
  const [firstLine = ''] = /^[^\r\n]*/.exec(open.byName.get(path)?.text ?? '') ?? [];
  return { start, end: { line: 0, character: firstLine.length } };
}

function toDiagnostic(finding: Finding, open: OpenFiles): Diagnostic {
  const { rule, severity, message, help, related } = finding;
  return {
    source: SOURCE,
    code: rule,
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    range: rangeOf(finding, open),
    message: printable(help ? `${message}; ${help}` : message),
    relatedInformation: related.map((place) => {
      const start = open.positionIn(place.path, place.line, 1);
      const location = { uri: open.uriOf(place.path), range: { start, end: start } };
      return { location, message: printable(place.message) };
    }),
  };
}

export class Publisher {
  /** By document, what it was last sent. An edit leaves most other documents as they were. */
  private sent = new Map<string, string>();

  constructor(private readonly connection: Connection) {}

  publish(findings: Finding[], open: OpenFiles): void {
    const byName = groupBy(findings, ({ path }) => path);
    const before = this.sent;
    this.sent = new Map();
    for (const [name, { uri, version }] of open.byName) {
      const diagnostics = (byName.get(name) ?? []).map((finding) => toDiagnostic(finding, open));
      const params = { uri, version, diagnostics };
      this.sent.set(uri, JSON.stringify(params));
      if (this.sent.get(uri) !== before.get(uri)) void this.connection.sendDiagnostics(params);
    }
    for (const uri of before.keys())
      if (!this.sent.has(uri)) void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  /** A client may drop a document's diagnostics when it closes it. */
  sendAgain(uri: string): void {
    this.sent.set(uri, '');
  }
}
