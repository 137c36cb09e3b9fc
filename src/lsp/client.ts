/** What the client has told us of itself: its abilities, its folders and its settings. */
import { pathToFileURL } from 'node:url';
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type WorkspaceFoldersChangeEvent,
} from 'vscode-languageserver/node';
import { RUN_SETTING } from '../run/live/listing.js';
import type { Editor } from '../run/live/projects.js';
import { fileOf } from './documents.js';

const SECTION = 'guardlint';

function fieldOf(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

/** Clients differ in whether they wrap the settings in their section. */
function trustIn(settings: unknown): boolean | undefined {
  const value = fieldOf(fieldOf(settings, SECTION) ?? settings, RUN_SETTING);
  return value === undefined || value === null ? undefined : value === true;
}

function namesOf(folders: { uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => fileOf(uri) ?? []);
}

export class Client implements Editor {
  capabilities: ClientCapabilities = {};
  folders: string[] = [];
  watchesFolders = false;
  private initialTrust: boolean | undefined;
  private pushedTrust: boolean | undefined;
  private pulledTrust = new Map<string | undefined, boolean | undefined>();

  constructor(private readonly connection: Connection) {}

  initialize({ capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams): void {
    this.capabilities = capabilities;
    this.folders = namesOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    this.initialTrust = trustIn(initializationOptions);
  }

  /** Any file may use a guard, so all are watched. A client that declines is one that does not watch. */
  subscribe(): void {
    const { client } = this.connection;
    const { didChangeWatchedFiles, didChangeConfiguration } = this.capabilities.workspace ?? {};
    if (didChangeConfiguration?.dynamicRegistration)
      client.register(DidChangeConfigurationNotification.type, { section: SECTION }).catch(() => undefined);
    if (!didChangeWatchedFiles?.dynamicRegistration) return;
    client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] }).then(
      () => (this.watchesFolders = true),
      () => undefined,
    );
  }

  changeFolders({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const gone = namesOf(removed);
    this.folders = [...this.folders.filter((folder) => !gone.includes(folder)), ...namesOf(added)];
  }

  pushSettings(settings: unknown): void {
    this.pushedTrust = trustIn(settings);
  }

  async pullSettings(): Promise<void> {
    if (!this.capabilities.workspace?.configuration) return;
    const scopes = [undefined, ...this.folders];
    const items = scopes.map((folder) => ({
      section: SECTION,
      scopeUri: folder && pathToFileURL(folder).href,
    }));
    const answers: unknown[] | null = await this.connection.workspace
      .getConfiguration(items)
      .catch(() => null);
    this.pulledTrust = new Map(scopes.map((folder, index) => [folder, trustIn(answers?.[index])]));
  }

  trusts(folder: string | undefined): boolean {
    return this.pulledTrust.get(folder) ?? this.pushedTrust ?? this.initialTrust ?? false;
  }
}
