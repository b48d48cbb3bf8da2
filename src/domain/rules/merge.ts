import type { z } from 'zod';
import { InputError } from '../errors';
import type { ContractKind } from '../series';
import { ruleDataSchema, type FamilyRules, type RuleData } from './schema';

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
  const result = ruleDataSchema.safeParse(document, { error: causeOf });
  if (result.success) return checkReferences(result.data);
  const [issue] = result.error.issues;
  const path = issue?.path.map((step) => (typeof step === 'number' ? step : String(step))) ?? [];
  if (issue?.code === 'unrecognized_keys') throw refusal([...path, issue.keys[0] ?? ''], 'is not a known setting');
  throw refusal(path, (issue?.code === 'invalid_key' ? issue.issues[0] : issue)?.message ?? 'is not valid');
}

const SHAPES: Record<string, string> = {
  object: 'a mapping of names to values',
  record: 'a mapping of names to values',
  array: 'a list',
  tuple: 'a list',
};

function causeOf(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_type') return `must be ${SHAPES[issue.expected] ?? 'a single value'}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  if (issue.code === 'too_small' && issue.minimum === 1) return 'must not be empty';
  return undefined;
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
    for (const root of Object.keys(family.roots)) {
      const owner = owners.get(root);
      if (owner) throw refusal(['families', code, 'roots', root], `is already a root of ${owner}`);
      owners.set(root, code);
    }
    checkFamily(code, family);
  }
  return data;
}

function checkFamily(code: string, { roots, spotMonth, miniDeltaLimit }: FamilyRules): void {
  const refuse = (path: string[], cause: string): InputError => refusal(['families', code, ...path], cause);
  const requireRoot = (path: string[], root: string | undefined, kind?: ContractKind): void => {
    if (root === undefined) return;
    const contracts = roots[root]?.contracts;
    if (!contracts) throw refuse(path, `${root} is not a root of ${code}`);
    if (kind && !contracts.includes(kind)) throw refuse(path, `${root} has no ${kind.toLowerCase()}`);
  };
  if (Object.keys(roots).length === 0) throw refuse(['roots'], 'must not be empty');
  if (miniDeltaLimit && !Object.values(roots).some(({ miniOf }) => miniOf)) {
    throw refuse(['miniDeltaLimit'], 'would bind nothing, as no root has miniOf');
  }
  for (const root of spotMonth?.roots ?? []) requireRoot(['spotMonth', 'roots'], root);
  for (const [root, { miniOf, exercise }] of Object.entries(roots)) {
    requireRoot(['roots', root, 'miniOf'], miniOf);
    requireRoot(['roots', root, 'exercise', 'into'], exercise?.into, 'FUTURES');
  }
}
