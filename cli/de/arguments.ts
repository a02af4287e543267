import { InvalidArgumentError, type Command } from 'commander';
import { isOperatorId } from '../../shared/porting/de/wire/fields.ts';

export interface Acting {
  readonly participant?: string;
}

export function code(typed: string): string {
  if (!isOperatorId(typed.toUpperCase())) throw new InvalidArgumentError('It must be D and three digits.');
  return typed.toUpperCase();
}

export const asOperator = (command: Command): Command =>
  command.option('--participant <CODE>', "the hosted operator, with the administrator's token", code);
