interface ProblemDocument {
  readonly detail?: string;
  readonly errors?: readonly { readonly field: string; readonly cause: string }[];
  readonly [member: string]: unknown;
}

/** A refusal by the hub. Its message is the problem document's `detail`, and status 0 means that no answer came. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;
  readonly problem: ProblemDocument;

  constructor(status: number, body?: unknown) {
    // A proxy's error page is no problem document.
    const problem = (typeof body === 'object' && body !== null ? body : {}) as ProblemDocument;
    super(problem.detail ?? `HTTP ${status}`);
    this.status = status;
    this.problem = problem;
  }

  /** @param field as the hub names it, such as `gateways.default.url`. The faults of a list's items count as the list's. */
  causeOf(field: string): string | undefined {
    return this.problem.errors?.find((fault) => [fault.field, fault.field.replace(/\[\d+\]$/, '')].includes(field))
      ?.cause;
  }
}
