import { InputError, quoted } from '../domain/errors';
import { entryOf } from '../domain/maps';
import { keyOf } from './headings';

/** Reads one of some choices, in any case and with any spaces, or one of the other words for it. */
export function oneOf<T extends string>(
  choices: readonly T[],
  synonyms: { readonly [Choice in NoInfer<T>]?: readonly string[] } = {},
): (text: string) => T {
  const meanings = new Map<string, T>();
  for (const choice of choices) {
    for (const word of [choice, ...(synonyms[choice] ?? [])]) entryOf(meanings, keyOf(word), () => choice);
    meanings.set(choice, choice);
  }
  return (text) => {
    // A sign is no mere punctuation: "-1" is not "1".
    const choice = meanings.get(text) ?? (/^[-(]/.test(text) ? undefined : meanings.get(keyOf(text)));
    if (!choice) throw new InputError(`${quoted(text)} is not one of ${choices.join(', ')}.`);
    return choice;
  };
}

const readTruth = oneOf(['TRUE', 'FALSE'], { TRUE: ['yes', 'y', '1', '是'], FALSE: ['no', 'n', '0', '否'] });

export function readBoolean(text: string): boolean {
  return readTruth(text) === 'TRUE';
}
