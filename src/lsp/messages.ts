/** Messages to the user. */
import { MessageType, ShowMessageNotification, type Connection } from 'vscode-languageserver/node';
import { printable } from '../report/text.js';

export class Messages {
  private standing = new Set<string>();

  constructor(private readonly connection: Connection) {}

  /** Some editors would make a link of `[text](target)` in a file's name. */
  show(text: string): void {
    const message = `guardlint: ${printable(text).replaceAll('](', '] (')}`;
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
  }

  /** Each of these is shown once for as long as it lasts. */
  showStanding(texts: string[]): void {
    const standing = new Set(texts);
    for (const text of standing) if (!this.standing.has(text)) this.show(text);
    this.standing = standing;
  }
}
