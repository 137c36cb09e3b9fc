/** Git keeps a file that has a `working-tree-encoding` in UTF-8. */
import { bodyStart, encode, type SourceText } from '../source/text.js';

/** Nothing when the encoding is unknown here, or the file is not in it. */
export function asGitKeepsIt(source: SourceText, encoding: string): Buffer | undefined {
  const { text } = source;
  if (source.encoding !== 'bytes')
    return /^(utf-?16|ucs-?2)/i.test(encoding) ? Buffer.from(text.slice(bodyStart(text))) : undefined;
  if (/^(utf|ucs)/i.test(encoding)) return undefined;
  // TextDecoder would take these names for Windows-1252.
  if (/^(iso[-_]?8859-?1|latin-?1)$/i.test(encoding)) return Buffer.from(text);
  try {
    const decoder = new TextDecoder(encoding.replace(/^cp932$/i, 'ms932').replace(/^cp936$/i, 'gbk'), {
      fatal: true,
    });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1.
    return Buffer.from(decoder.decode(encode(source), { stream: true }) + decoder.decode());
  } catch {
    return undefined;
  }
}
