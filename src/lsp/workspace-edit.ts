import type { ClientCapabilities, TextEdit as ProtocolEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import { groupBy } from '../collections.js';
import type { TextEdit } from '../types.js';
import type { OpenFiles } from './documents.js';

/** With versions, a client refuses an edit to a text that has changed since. A file that is not open has none. */
export function toWorkspaceEdit(
  edits: TextEdit[],
  open: OpenFiles,
  client: ClientCapabilities,
): WorkspaceEdit {
  const convert = ({ path, line, column, endLine, endColumn, text }: TextEdit): ProtocolEdit => ({
    range: { start: open.positionIn(path, line, column), end: open.positionIn(path, endLine, endColumn) },
    newText: text,
  });
  const documentChanges = [...groupBy(edits, ({ path }) => path)].map(([name, own]) => ({
    textDocument: { uri: open.uriOf(name), version: open.byName.get(name)?.version ?? null },
    edits: own.map(convert),
  }));
  if (client.workspace?.workspaceEdit?.documentChanges) return { documentChanges };
  return { changes: Object.fromEntries(documentChanges.map((each) => [each.textDocument.uri, each.edits])) };
}
