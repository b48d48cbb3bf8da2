import { InputError } from '../errors';
import { ruleDataSchema, type RuleData } from './schema';

type Mapping = Record<string, unknown>;

function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const startOf = (entry: unknown): unknown => (isMapping(entry) ? entry.from : undefined);

/**
 * Lays one rule document over another. Mappings merge by key, and dated values by their date. The calendar's years
 * add up. Anything else is replaced. The added entries come first, so that their paths stay those of their file.
 */
export function overlay(base: unknown, added: unknown, key = ''): unknown {
  if (isMapping(base) && isMapping(added)) {
    const merged = Object.entries(added).map(([name, value]) => [name, overlay(base[name], value, name)]);
    return { ...base, ...Object.fromEntries(merged) };
  }
  if (Array.isArray(base) && Array.isArray(added)) {
    const [before, after] = [base as unknown[], added as unknown[]];
    if (key === 'years') return [...after, ...before];
    if (startOf(before[0]) !== undefined) {
      return [...after, ...before.filter((old) => !after.some((entry) => startOf(entry) === startOf(old)))];
    }
  }
  return added;
}

/** Validates a merged document. A refusal carries the path of the value at fault. */
export function parseRuleData(document: unknown): RuleData {
  const result = ruleDataSchema.safeParse(document, {
    error: (issue) => (issue.input === undefined ? 'is missing' : undefined),
  });
  if (result.success) return checkReferences(result.data);
  const [issue] = result.error.issues;
  const path = issue?.path.map((step) => (typeof step === 'number' ? step : String(step))) ?? [];
  if (issue?.code === 'unrecognized_keys') throw refusal([...path, issue.keys[0] ?? ''], 'is not a known setting');
  throw refusal(path, (issue?.code === 'invalid_key' ? issue.issues[0] : issue)?.message ?? 'is not valid');
}

function refusal(path: (string | number)[], cause: string): InputError {
  return new InputError(`${path.join('.') || 'The file'}: ${cause}.`, 'INVALID', path);
}

function checkReferences(data: RuleData): RuleData {
  const requireSession = (path: string[], name: string): void => {
    if (!Object.hasOwn(data.sessions, name)) throw refusal(path, `must be one of ${Object.keys(data.sessions).join(', ')}`);
  };
  requireSession(['stocks', 'session'], data.stocks.session);
  const owners = new Map<string, string>();
  for (const [code, family] of Object.entries(data.families)) {
    requireSession(['families', code, 'session'], family.session);
    const requireRoot = (path: string[], root: string | undefined): void => {
      if (root !== undefined && !family.roots[root]) throw refusal(['families', code, ...path], `${root} is not a root of ${code}`);
    };
    for (const root of family.spotMonth?.roots ?? []) requireRoot(['spotMonth', 'roots'], root);
    for (const [root, { miniOf, exercise }] of Object.entries(family.roots)) {
      const owner = owners.get(root);
      if (owner) throw refusal(['families', code, 'roots', root], `is already a root of ${owner}`);
      owners.set(root, code);
      requireRoot(['roots', root, 'miniOf'], miniOf);
      requireRoot(['roots', root, 'exercise', 'into'], exercise?.into);
    }
  }
  return data;
}
