import type { Command } from 'commander';

export function addUk(program: Command): void {
  program.command('uk').description("Work with the UK's common database (NICC ND1024).");
}
