// A small editor that talks to the built program over the protocol.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { CancellationToken, createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CLI, ENV } from '../support/tree.js';

const codeActionLiteralSupport = { codeActionKind: { valueSet: ['quickfix', 'source'] } };

/** A client that takes code actions, and can do nothing else. */
export const PLAIN = { textDocument: { codeAction: { codeActionLiteralSupport } } };

/** As VS Code has them. */
export const MODERN = {
  workspace: {
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
    workspaceEdit: { documentChanges: true },
  },
  textDocument: { codeAction: { codeActionLiteralSupport, disabledSupport: true } },
};

const HEAP_PROBE = `data:text/javascript,process.on('message', () => { gc(); gc(); process.send(process.memoryUsage()); })`;
const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };

export function eventually(assertion) {
  return vi.waitFor(assertion, { timeout: 60_000, interval: 5 });
}

export async function startEditor(root, options = {}) {
  const editor = new Editor(root, options);
  onTestFinished(() => void editor.process.kill());
  await editor.initialize(options);
  return editor;
}

class Editor {
  documents = new Map();
  published = new Map();
  messages = [];
  registrations = [];
  /** Answers `workspace/configuration` for one scope. */
  settingsFor = () => null;

  constructor(root, { args = [], env = {}, settingsFor }) {
    this.root = root;
    if (settingsFor) this.settingsFor = settingsFor;
    this.process = spawn(process.execPath, ['--expose-gc', '--import', HEAP_PROBE, CLI, '--lsp', ...args], {
      cwd: path.dirname(root),
      env: { ...ENV, ...env },
      stdio: ['pipe', 'pipe', 'ignore', 'ipc'],
    });
    const connection = (this.connection = createMessageConnection(this.process.stdout, this.process.stdin));
    connection.onNotification('textDocument/publishDiagnostics', (params) => {
      this.published.set(params.uri, params);
    });
    connection.onNotification('window/showMessage', ({ message }) => void this.messages.push(message));
    connection.onRequest('client/registerCapability', ({ registrations }) => {
      this.registrations.push(...registrations);
    });
    connection.onRequest('workspace/configuration', ({ items }) =>
      items.map((item) => this.settingsFor(item)),
    );
    connection.listen();
  }

  async initialize({ capabilities = MODERN, folders = [''], initializationOptions }) {
    this.answer = await this.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: folders && folders.map((name) => ({ name, uri: this.uri(name) })),
      capabilities,
      initializationOptions,
    });
    await this.notify('initialized', {});
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  uri(name) {
    return pathToFileURL(path.resolve(this.root, name)).href;
  }

  /** A file that is not open is read as an editor would: without its mark, and as Latin-1 if it is not UTF-8. */
  text(name) {
    const open = this.documents.get(this.uri(name));
    if (open) return open.text;
    const bytes = fs.readFileSync(path.resolve(this.root, name));
    try {
      return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
    } catch {
      return bytes.toString('latin1');
    }
  }

  open(name, text = this.text(name)) {
    const textDocument = { uri: this.uri(name), languageId: 'c', version: 1, text };
    this.documents.set(textDocument.uri, { ...textDocument });
    return this.notify('textDocument/didOpen', { textDocument });
  }

  type(name, text) {
    const document = this.documents.get(this.uri(name));
    Object.assign(document, { text, version: document.version + 1 });
    const textDocument = { uri: document.uri, version: document.version };
    return this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
  }

  save(name) {
    fs.writeFileSync(path.resolve(this.root, name), this.text(name));
    return this.notify('textDocument/didSave', { textDocument: { uri: this.uri(name) } });
  }

  close(name) {
    this.documents.delete(this.uri(name));
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** The server goes by what is on disk, and not by the type of an event. */
  announce(...names) {
    const changes = names.map((name) => ({ uri: this.uri(name), type: 2 }));
    return this.notify('workspace/didChangeWatchedFiles', { changes });
  }

  /** Waits until the present text of a document has the diagnostics of just these rules. */
  shows(name, ...rules) {
    return eventually(() => {
      const { version, diagnostics } = this.published.get(this.uri(name)) ?? {};
      expect(diagnostics?.map(({ code }) => code)).toEqual(rules);
      expect(version).toBe(this.documents.get(this.uri(name))?.version);
      return diagnostics;
    });
  }

  actions(name, context = {}, range = EVERYWHERE, token = CancellationToken.None) {
    const uri = this.uri(name);
    const diagnostics = this.published.get(uri)?.diagnostics ?? [];
    const params = { textDocument: { uri }, range, context: { diagnostics, ...context } };
    return this.connection.sendRequest('textDocument/codeAction', params, token);
  }

  willRename(...pairs) {
    const files = pairs.map(([from, to]) => ({ oldUri: this.uri(from), newUri: this.uri(to) }));
    return this.connection.sendRequest('workspace/willRenameFiles', { files });
  }

  /** The texts that a workspace edit would give, by file. */
  preview({ changes, documentChanges }) {
    const lists = documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]);
    return Object.fromEntries(
      (lists ?? Object.entries(changes)).map(([uri, edits]) => {
        const name = path.relative(this.root, fileURLToPath(uri)).replaceAll(path.sep, '/');
        return [name, TextDocument.applyEdits(TextDocument.create(uri, 'c', 0, this.text(name)), edits)];
      }),
    );
  }

  async heldBytes() {
    this.process.send('measure');
    const [{ heapUsed, arrayBuffers }] = await once(this.process, 'message');
    return heapUsed + arrayBuffers;
  }
}
