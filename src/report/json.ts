import type { Format } from './format.js';

export const json: Format = ({ result: { findings, summary, failures, leftOut, changes, verification } }) =>
  `${JSON.stringify({ version: 1, findings, summary, failures, leftOut, changes, verification }, null, 2)}\n`;
