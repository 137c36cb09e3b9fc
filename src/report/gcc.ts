/** One line per finding, as compilers write them, for editors and `grep`. */
import { sentencesOf, type Format } from './format.js';
import { printable } from './text.js';

export const gcc: Format = ({ result, fromCwd }) =>
  result.findings
    .map((finding) => {
      const { path, line, column, severity, rule } = finding;
      return `${printable(`${fromCwd(path)}:${line}:${column}: ${severity}: ${sentencesOf(finding).join('; ')} [${rule}]`)}\n`;
    })
    .join('');
