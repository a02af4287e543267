import type { Workflows } from '../tasks/workflows.ts';
import { SendTaskSuccessCommand, StartExecutionCommand, type SFNClient } from './sdk.ts';

const NOBODY_WAITS = new Set(['TaskTimedOut', 'TaskDoesNotExist', 'InvalidToken']);

/** @param machines each state machine's ARN, by its name in the manifest */
export const stepFunctions = (client: SFNClient, machines: Readonly<Record<string, string>>): Workflows => ({
  async start(machine, name, input) {
    const stateMachineArn = machines[machine];
    if (!stateMachineArn) throw new Error(`This function was deployed without the state machine ${machine}.`);
    try {
      await client.send(new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(input) }));
    } catch (error) {
      if ((error as Error).name !== 'ExecutionAlreadyExists') throw error;
    }
  },

  async resume(taskToken, output) {
    try {
      await client.send(new SendTaskSuccessCommand({ taskToken, output: JSON.stringify(output) }));
      return true;
    } catch (error) {
      if (NOBODY_WAITS.has((error as Error).name)) return false;
      throw error;
    }
  },
});
