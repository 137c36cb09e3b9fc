import type { Format } from './format.js';

export const json: Format = ({ result: { findings, summary, failures, changes, verification } }) =>
  `${JSON.stringify({ version: 1, findings, summary, failures, changes, verification }, null, 2)}\n`;
