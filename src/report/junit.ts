/** JUnit XML: a test case per finding, and a passing one per clean header. */
import { sentencesOf, type Format } from './format.js';
import { printable } from './text.js';

/** XML cannot hold most control characters at all, so they are spelled out first. */
function xml(text: string): string {
  return printable(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const junit: Format = ({ result: { findings, headers, failures }, fromTop }) => {
  const testCase = (path: string, name: string, body: string): string => {
    const file = xml(fromTop(path));
    return `    <testcase classname="${file}" file="${file}" name="${name}">${body}</testcase>\n`;
  };
  const faulty = new Set(findings.map(({ path }) => path));
  const cases = [
    ...findings.map((finding) => {
      const { path, rule, line, column, severity, message } = finding;
      const details = [`${fromTop(path)}:${line}:${column}`, ...sentencesOf(finding)].map(xml).join('\n');
      return testCase(
        path,
        `${rule}:${line}:${column}`,
        `<failure type="${severity}" message="${xml(message)}">${details}</failure>`,
      );
    }),
    ...failures.map(({ path, message }) => testCase(path, 'guardlint', `<error message="${xml(message)}"/>`)),
    ...headers.filter((path) => !faulty.has(path)).map((path) => testCase(path, 'guardlint', '')),
  ];
  const counts = `name="guardlint" tests="${cases.length}" failures="${findings.length}" errors="${failures.length}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${counts}>\n  <testsuite ${counts}>\n${cases.join('')}  </testsuite>\n</testsuites>\n`;
};
