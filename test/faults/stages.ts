import { mexicanStage } from '../mx/fault-scenarios.ts';
import { polishStage } from '../pl/fault-scenarios.ts';
import { portugueseStage } from '../pt/fault-scenarios.ts';
import { swedishStage } from '../se/fault-scenarios.ts';
import { play } from './outcome.ts';
import type { Plan } from './saboteur.ts';

const STAGES = [mexicanStage, portugueseStage, swedishStage, polishStage];

/** Every country's scenarios, by name. */
export const PORTING_PLAYS = STAGES.flatMap((stage) =>
  Object.entries(stage.scenarios).map(
    ([name, scenario]) =>
      [`${stage.service}: ${name}`, (plan: Plan, seed: number) => play(stage, scenario, plan, seed)] as const,
  ),
);
