import { InputError, quoted } from '../domain/errors';
import { MAX_CONTRACTS } from '../domain/positions';

export function readSignedCount(text: string): number {
  if (!/^[+-]?\d+(\.0*)?$/.test(text)) throw new InputError(`${quoted(text)} is not a whole number of contracts.`);
  const count = Number(text);
  if (Math.abs(count) > MAX_CONTRACTS) throw new InputError(`${quoted(text)} is more than ${MAX_CONTRACTS} contracts.`);
  return count;
}

export function readCount(text: string): number {
  const count = readSignedCount(text);
  if (count < 0) throw new InputError(`${quoted(text)} is negative, where a count of contracts belongs.`);
  return count;
}

export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((candidate) => candidate === text.toUpperCase());
    if (!choice) throw new InputError(`${quoted(text)} is not one of ${choices.join(', ')}.`);
    return choice;
  };
}
