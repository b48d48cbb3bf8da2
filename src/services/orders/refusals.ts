import { InputError } from '../../domain/errors';

/** In a batch, one caller's refusal is that caller's answer, and must not fail the others. */
export function asAnswer(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

export function unlessRefused<T>(answer: T | InputError | undefined): T {
  if (answer instanceof InputError) throw answer;
  return answer as T;
}
