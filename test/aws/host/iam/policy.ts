import type { Json } from '../template.ts';

/** One thing that IAM is asked. `context` has the condition keys that the request carries. */
export interface Need {
  readonly action: string;
  readonly resource: string;
  readonly context?: Readonly<Record<string, readonly string[]>>;
}

const ELEMENTS = ['Sid', 'Effect', 'Action', 'Resource', 'NotResource', 'Condition'];
// The keys that `needsOf` fills in whenever AWS would. Any other would seem absent, and pass a `ForAllValues`.
const KEYS = ['dynamodb:LeadingKeys', 's3:prefix'];

const patterns = new Map<string, RegExp>();

export function like(pattern: string, value: string) {
  if (!patterns.has(pattern)) {
    if (pattern.includes('${')) throw new Error(`The test host does not know the policy variable in ${pattern}.`);
    const literal = pattern.replace(/[.+^${}()|[\]\\]/g, '\\$&');
    patterns.set(pattern, new RegExp(`^${literal.replaceAll('?', '.').replaceAll('*', '.*')}$`, 's'));
  }
  return patterns.get(pattern).test(value);
}

const COMPARISONS = { StringLike: like, StringEquals: (wanted: string, value: string) => wanted === value };

function holds(operator: string, key: string, wanted: string[], { context = {} }: Need) {
  const [, quantifier, name] = /^(?:(ForAllValues|ForAnyValue):)?(.*)$/.exec(operator);
  const compare = COMPARISONS[name];
  if (!compare) throw new Error(`The test host does not know the condition operator ${operator}.`);
  if (!KEYS.includes(key)) throw new Error(`The test host does not know the condition key ${key}.`);
  const values = context[key] ?? [];
  if (!quantifier && values.length > 1) throw new Error(`${key} has several values, and ${operator} takes one.`);
  const matches = (value: string) => wanted.some((one) => compare(one, value));
  return quantifier === 'ForAllValues' ? values.every(matches) : values.some(matches);
}

/**
 * Judges a need by a role's statements: one must allow it, and none deny it. What it cannot judge is an error.
 * @param resolve works out a template's references, which happens only for a statement about this action
 */
export function allows(statements: readonly Json[], need: Need, resolve = (value: Json) => value): boolean {
  const effects = statements.flatMap((statement) => {
    const unknown = Object.keys(statement).find((element) => !ELEMENTS.includes(element));
    if (unknown) throw new Error(`The test host does not know the policy element ${unknown}.`);
    if (![statement.Action].flat().some((action) => like(action.toLowerCase(), need.action.toLowerCase()))) return [];
    const { Effect, Resource, NotResource, Condition = {} } = resolve(statement);
    const named = [Resource ?? NotResource].flat().some((pattern) => like(pattern, need.resource));
    if (named !== (Resource !== undefined)) return [];
    const results = Object.entries<Json>(Condition).flatMap(([operator, tests]) =>
      Object.entries<Json>(tests).map(([key, wanted]) => holds(operator, key, [wanted].flat(), need)),
    );
    return results.every(Boolean) ? [Effect] : [];
  });
  return effects.length > 0 && effects.every((effect) => effect === 'Allow');
}
