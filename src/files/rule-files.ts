import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { InputError, type InputPath } from '../domain/errors';
import { overlay, parseRuleData } from '../domain/rules/merge';
import type { RuleData } from '../domain/rules/schema';
import { packageRoot } from '../runtime/package';
import { decodeAtOnce } from './formats/encoding';
import { FileError, type Source } from './source';

export interface RuleFile {
  readonly name: string;
  readonly text: string;
}

/** What is wrong with a rule file, and where. */
export class RuleFileError extends InputError {
  constructor(
    readonly file: string,
    readonly line: number,
    readonly reason: string,
  ) {
    super(`${file} line ${line}: ${reason}`);
  }
}

const MAX_RULE_FILE_LENGTH = 1_000_000;
const TOO_LONG = 'A rule file may hold a million characters.';

/** A user's rule file, in whatever encoding it was saved. */
export function ruleFileOf({ name, bytes, options }: Source): RuleFile {
  if (bytes.length > 4 * MAX_RULE_FILE_LENGTH) throw new RuleFileError(name, 1, TOO_LONG);
  try {
    return { name, text: decodeAtOnce(bytes, options?.encoding).utf8.toString().replace(/\r\n?/g, '\n') };
  } catch (error) {
    throw error instanceof FileError ? new RuleFileError(name, error.line ?? 1, error.message) : error;
  }
}

let builtIn: readonly RuleFile[] | undefined;

export function builtInRuleFiles(): readonly RuleFile[] {
  const folder = join(packageRoot, 'rules');
  builtIn ??= readdirSync(folder)
    .filter((name) => name.endsWith('.yaml'))
    .sort()
    .map((name) => ({ name, text: readFileSync(join(folder, name), 'utf8') }));
  return builtIn;
}

let builtInDocument: unknown;

/** The built-in rules with the user's own files laid over them in order. Each step must leave valid rules. */
export function readRules(userFiles: readonly RuleFile[] = []): RuleData {
  builtInDocument ??= builtInRuleFiles().reduce<unknown>((merged, file) => overlay(merged, parse(file).content), {});
  let document = builtInDocument;
  let rules = parseRuleData(document);
  for (const file of userFiles) {
    const { content, lineOf } = parse(file);
    document = overlay(document, content);
    try {
      rules = parseRuleData(document);
    } catch (error) {
      throw error instanceof InputError ? new RuleFileError(file.name, lineOf(error.path), error.message) : error;
    }
  }
  return rules;
}

function parse(file: RuleFile): { content: unknown; lineOf: (path: InputPath) => number } {
  if (file.text.length > MAX_RULE_FILE_LENGTH) throw new RuleFileError(file.name, 1, TOO_LONG);
  const lineCounter = new LineCounter();
  // The failsafe schema reads every scalar as text, so that no figure passes through a float.
  const document = parseDocument(file.text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const reason = error.code === 'MULTIPLE_DOCS' ? 'A rule file holds one YAML document' : error.message;
    throw new RuleFileError(file.name, lineCounter.linePos(error.pos[0]).line, `${reason}.`);
  }
  if (!isMap(document.contents)) {
    throw new RuleFileError(file.name, 1, 'The file holds no rules. Start it with calendar:, families: or sessions:.');
  }

  const lineOf = (path: InputPath): number => {
    const parent = document.getIn(path.slice(0, -1), true);
    // A nested value starts below its key, and the key is what the message names.
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
      : document.getIn(path, true);
    if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  try {
    return { content: document.toJS() as unknown, lineOf };
  } catch (cause) {
    throw new RuleFileError(file.name, 1, cause instanceof Error ? cause.message : 'The file is not YAML.');
  }
}
