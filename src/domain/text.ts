import { InputError, quoted } from './errors';

const MAX_CODE_LENGTH = 128;
const MAX_TEXT_LENGTH = 2000;

/** Checks a caller-made identifier: the code of a party or an account, or the id of a fill. */
export function checkCode(code: string, what: string): string {
  if (code === '') throw new InputError(`The ${what} is empty.`);
  if (code.length > MAX_CODE_LENGTH) {
    throw new InputError(`The ${what} ${quoted(code)} is longer than ${MAX_CODE_LENGTH} characters.`);
  }
  if (/^\s|\s$|[\p{Cc}\p{Cs}]/u.test(code)) {
    throw new InputError(`The ${what} ${quoted(code)} has a control character, or a space at one end.`);
  }
  return code;
}

/** Checks free text that will be stored: a name, a note or a reason. */
export function checkText(text: string, what: string): string {
  if (text.trim() === '') throw new InputError(`The ${what} is empty.`);
  if (text.length > MAX_TEXT_LENGTH) throw new InputError(`The ${what} is longer than ${MAX_TEXT_LENGTH} characters.`);
  if (/[\0\p{Cs}]/u.test(text)) throw new InputError(`The ${what} holds a character that is not text.`);
  return text;
}

/** Orders by code unit, so that the result is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}
