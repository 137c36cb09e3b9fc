import { distance } from 'fastest-levenshtein';
import { best } from '../collections.js';

function nearest(word: string, choices: readonly string[]): string {
  const plain = word.slice(0, 100).toLowerCase();
  const closeness = (choice: string): number =>
    (plain.length > 3 && choice.toLowerCase().includes(plain) ? 100 : 0) -
    distance(plain, choice.toLowerCase());
  return best(choices, closeness) ?? '';
}

export function didYouMean(word: string, choices: readonly string[]): string {
  return `did you mean "${nearest(word, choices)}"?`;
}
