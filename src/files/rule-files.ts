import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { InputError, type InputPath } from '../domain/errors';
import { overlay, parseRuleData } from '../domain/rules/merge';
import type { RuleData } from '../domain/rules/schema';
import { packageRoot } from '../runtime/package';

export interface RuleFile {
  readonly name: string;
  readonly text: string;
}

const MAX_RULE_FILE_LENGTH = 1_000_000;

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
      throw error instanceof InputError ? refusal(file, lineOf(error.path), error.message) : error;
    }
  }
  return rules;
}

function refusal(file: RuleFile, line: number, message: string): InputError {
  return new InputError(`${file.name} line ${line}: ${message}`);
}

function parse(file: RuleFile): { content: unknown; lineOf: (path: InputPath) => number } {
  if (file.text.length > MAX_RULE_FILE_LENGTH) throw refusal(file, 1, 'A rule file may hold a million characters.');
  const lineCounter = new LineCounter();
  // The failsafe schema reads every scalar as text, so that no figure passes through a float.
  const document = parseDocument(file.text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error) throw refusal(file, lineCounter.linePos(error.pos[0]).line, `${error.message}.`);

  const lineOf = (path: InputPath): number => {
    const node = document.getIn(path, true);
    if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  try {
    return { content: document.toJS() as unknown, lineOf };
  } catch (cause) {
    throw refusal(file, 1, cause instanceof Error ? cause.message : 'The file is not YAML.');
  }
}
