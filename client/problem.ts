/** A refusal, by RFC 9457. */
export interface Problem {
  readonly type: string;
  readonly title: string;
  readonly status: number;
  /** A sentence for people. */
  readonly detail: string;
  /** The first field at fault. */
  readonly field?: string;
  readonly errors?: readonly { readonly field: string; readonly cause: string }[];
}

/** The hub answered with an error. A message that it refuses by the rules is no error: the answer has the verdict. */
export class ProblemError extends Error {
  override readonly name: string = 'ProblemError';
  readonly status: number;
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.detail);
    this.status = problem.status;
    this.problem = problem;
  }
}

/** Whatever stands before the hub, such as API Gateway or a proxy, words its own refusals. */
function problemOf(error: unknown, { status, statusText }: Response): Problem {
  if (typeof (error as Partial<Problem> | undefined)?.detail === 'string') return error as Problem;
  return {
    type: 'about:blank',
    title: statusText,
    status,
    detail: `The hub answered ${status} ${statusText}`.trim() + '.',
  };
}

/** A call's data. @throws ProblemError unless it succeeded */
export async function unwrap<T>(call: Promise<{ data?: T; error?: unknown; response: Response }>): Promise<T> {
  const { data, error, response } = await call;
  if (!response.ok) throw new ProblemError(problemOf(error, response));
  return data as T;
}
