/** The open documents at one moment, and the way between the protocol's places and ours. */
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Position } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';

export interface OpenFile {
  uri: string;
  version: number;
  text: string;
}

/** Nothing for what is not a file of this machine, such as an untitled document or a revision. */
export function fileOf(uri: string): string | undefined {
  try {
    return path.resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

export class OpenFiles {
  readonly byName = new Map<string, OpenFile>();

  constructor(documents: TextDocument[]) {
    for (const document of documents) {
      const { uri, version } = document;
      const name = fileOf(uri);
      if (name !== undefined) this.byName.set(name, { uri, version, text: document.getText() });
    }
  }

  get texts(): Map<string, string> {
    return new Map([...this.byName].map(([name, { text }]) => [name, text]));
  }

  /** Clients differ in what they escape, so an open file keeps the spelling that it came with. */
  uriOf(name: string): string {
    return this.byName.get(name)?.uri ?? pathToFileURL(name).href;
  }

  /** Our columns skip a byte order mark. Most clients drop it, but one that sends it counts it. */
  positionIn(name: string, line: number, column: number): Position {
    const hasMark = line === 1 && this.byName.get(name)?.text.startsWith('\uFEFF');
    return { line: line - 1, character: hasMark ? column : column - 1 };
  }
}
