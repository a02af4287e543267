import { compareText } from '../compare-text.ts';
import { Problem } from './problem.ts';
import type { HttpHandler, Route } from './route.ts';

export interface Binding {
  readonly route: Route;
  readonly handler: HttpHandler;
}

export interface Match extends Binding {
  readonly pathParameters?: Record<string, string>;
}

/** Chooses a route as API Gateway does: a literal path before one with variables, and `$default` last. */
export function createRouter(bindings: readonly Binding[]): (method: string, path: string) => Match | undefined {
  const literal = new Map(bindings.map((binding) => [binding.route.key, binding]));
  const variable = bindings
    .filter(({ route }) => route.key.includes('{'))
    // A `{` sorts after every character of a literal segment.
    .sort((a, b) => compareText(a.route.key, b.route.key))
    .map((binding) => ({ binding, stem: binding.route.key.split('{')[0]!, pattern: patternOf(binding.route.key) }));

  return (method, path) => {
    const request = `${method} ${path}`;
    const exact = literal.get(request);
    if (exact && !request.includes('{')) return exact;
    for (const { binding, stem, pattern } of variable) {
      const found = request.startsWith(stem) && pattern.exec(request)?.groups;
      if (found) return { pathParameters: path.includes('%') ? decoded(found) : found, ...binding };
    }
    return literal.get('$default');
  };
}

function patternOf(key: string): RegExp {
  const source = key
    .replaceAll('.', '\\.')
    .replace(/\{(\w+)(\+?)\}/g, (_, name, greedy) => `(?<${name}>${greedy ? '.' : '[^/]'}+)`);
  return new RegExp(`^${source}$`);
}

function decoded(parameters: Record<string, string>): Record<string, string> {
  try {
    return Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, decodeURIComponent(value)]));
  } catch {
    throw new Problem(400, 'The path has a % that is not followed by the hex digits of UTF-8 text.');
  }
}
