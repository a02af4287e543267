import { InvalidArgumentError, type Command } from 'commander';
import type { JobStatus } from '../../shared/platform/tasks/jobs.ts';
import { isOperatorId } from '../../shared/porting/de/wire/fields.ts';
import { CommandError, type Api } from '../api.ts';

export interface Acting {
  readonly participant?: string;
}

export function code(typed: string): string {
  if (!isOperatorId(typed.toUpperCase())) throw new InvalidArgumentError('It must be D and three digits.');
  return typed.toUpperCase();
}

export const asOperator = (command: Command): Command =>
  command.option('--participant <CODE>', "the hosted operator, with the administrator's token", code);

/** A job's result. */
export async function ended<R>(api: Api, location: string): Promise<R> {
  const job = await api.poll<JobStatus>(location, ({ state }) => state !== 'running');
  if (job.state === 'refused') throw new CommandError(job.detail);
  return job.result as R;
}
