/** The language server: what each message of the protocol sets off. */
import {
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type RenameFilesParams,
  type ServerCapabilities,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Rule } from '../engine/rule.js';
import { causeOf } from '../errors.js';
import { Projects } from '../run/live/projects.js';
import type { LintOptions } from '../types.js';
import { Agenda } from './agenda.js';
import { Client } from './client.js';
import { KINDS, toCodeActions, toWish } from './code-actions.js';
import { Publisher } from './diagnostics.js';
import { fileOf, OpenFiles } from './documents.js';
import { Messages } from './messages.js';
import { toWorkspaceEdit } from './workspace-edit.js';

/** In milliseconds. Edits and changes on disk come in bursts, of which only the end is worth checking. */
const AFTER_EDIT = 5;
const AFTER_DISK = 100;
const PAUSE = 750;

const ANY_FILE = { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] };

function capabilitiesFor({ textDocument }: ClientCapabilities): ServerCapabilities {
  return {
    textDocumentSync: {
      openClose: true,
      change: TextDocumentSyncKind.Incremental,
      save: { includeText: false },
    },
    // Only such a client takes an action that carries its edit.
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionKinds: KINDS }
      : false,
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: ANY_FILE, didRename: ANY_FILE },
    },
  };
}

function signalOf(token: CancellationToken): AbortSignal {
  if (token.isCancellationRequested) return AbortSignal.abort();
  const controller = new AbortController();
  token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

export class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly agenda = new Agenda((error) => this.messages.show(causeOf(error)));
  private readonly client: Client;
  private readonly projects: Projects;
  private readonly publisher: Publisher;
  private readonly messages: Messages;

  constructor(
    private readonly connection: Connection,
    options: LintOptions,
    rules: readonly Rule[],
  ) {
    this.client = new Client(connection);
    this.projects = new Projects(this.client, options, rules);
    this.publisher = new Publisher(connection);
    this.messages = new Messages(connection);
  }

  listen(version: string): void {
    const { connection, documents, client } = this;
    connection.onInitialize((params) => {
      client.initialize(params);
      return {
        capabilities: capabilitiesFor(params.capabilities),
        serverInfo: { name: 'guardlint', version },
      };
    });
    connection.onInitialized(() => {
      client.subscribe();
      if (client.capabilities.workspace?.workspaceFolders)
        connection.workspace.onDidChangeWorkspaceFolders((event) =>
          this.reconfigure(() => client.changeFolders(event)),
        );
      this.agenda.add(() => client.pullSettings());
    });
    connection.onDidChangeConfiguration(({ settings }) =>
      this.reconfigure(() => client.pushSettings(settings)),
    );

    documents.onDidChangeContent(() => this.onEdit());
    documents.onDidOpen(() => this.planLookAtDisk());
    documents.onDidSave(({ document }) => {
      this.onDisk([document.uri]);
      this.planLookAtDisk();
    });
    documents.onDidClose(({ document }) => {
      this.agenda.add(() => this.publisher.sendAgain(document.uri));
      this.onEdit();
    });
    connection.onDidChangeWatchedFiles(({ changes }) => this.onDisk(changes.map(({ uri }) => uri)));
    connection.workspace.onDidRenameFiles(({ files }) =>
      this.onDisk(files.flatMap(({ oldUri, newUri }) => [oldUri, newUri])),
    );

    connection.onCodeAction((params, token) => this.codeActions(params, token));
    connection.workspace.onWillRenameFiles((params) => this.followMoves(params));
    documents.listen(connection);
    connection.listen();
  }

  private openFiles(): OpenFiles {
    return new OpenFiles(this.documents.all());
  }

  private async review(): Promise<void> {
    const open = this.openFiles();
    const { findings, notices, isProvisional } = await this.projects.review(open.texts);
    this.messages.showStanding(notices);
    this.publisher.publish(findings, open);
    if (isProvisional) this.agenda.debounce('pause', PAUSE, (signal) => this.finishSearches(signal));
  }

  private async finishSearches(signal: AbortSignal): Promise<void> {
    await this.projects.finishSearches(signal);
    if (!signal.aborted) await this.review();
  }

  private onEdit(): void {
    this.agenda.noteEdit();
    this.agenda.debounce('edit', AFTER_EDIT, () => this.review());
    if (!this.client.watchesFolders) this.planLookAtDisk(PAUSE);
  }

  private onDisk(uris: string[]): void {
    this.agenda.add(() =>
      uris.flatMap((uri) => fileOf(uri) ?? []).forEach((name) => this.projects.noteOnDisk(name)),
    );
    this.agenda.debounce('disk', AFTER_DISK, () => this.review());
  }

  /** Even a client that watches may not tell of all changes. A project that is yet to be read needs no look. */
  private planLookAtDisk(delay = AFTER_DISK): void {
    this.agenda.add(() => {
      if (this.projects.isEmpty) return;
      this.agenda.debounce('look', delay, async (signal) => {
        await this.projects.lookAtDisk(this.openFiles().texts, signal);
        if (signal.aborted) this.planLookAtDisk(PAUSE);
        else await this.review();
      });
    });
  }

  private reconfigure(change: () => void): void {
    this.agenda.add(async () => {
      change();
      await this.client.pullSettings();
      this.projects.reconsider();
      await this.review();
    });
  }

  /** For the texts as they are now. A later edit does not end it: on "save all", that may be another file's fix. */
  private codeActions(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[]> {
    const name = fileOf(params.textDocument.uri);
    const open = this.openFiles();
    const signal = signalOf(token);
    return this.agenda.request(async () => {
      if (name === undefined || !open.byName.has(name)) return [];
      const offers = signal.aborted
        ? []
        : await this.projects.offers(open.texts, toWish(name, params), signal);
      if (signal.aborted) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'cancelled');
      // The look at the disk may have shown something new.
      if (offers.length) this.agenda.debounce('disk', AFTER_DISK, () => this.review());
      return toCodeActions(offers, params.context, open, this.client.capabilities);
    });
  }

  /** The client applies the answer before it moves the files. */
  private followMoves({ files }: RenameFilesParams): Promise<WorkspaceEdit | null> {
    const moves = files.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [fileOf(oldUri), fileOf(newUri)];
      return from && to ? [{ from, to }] : [];
    });
    return this.agenda.request(async () => {
      const open = this.openFiles();
      const { edits, held } = await this.projects.followMoves(open.texts, moves);
      const [first, ...more] = held;
      if (first) this.messages.show(more.length ? `${first} (and so do ${more.length} more)` : first);
      return edits.length ? toWorkspaceEdit(edits, open, this.client.capabilities) : null;
    });
  }
}
