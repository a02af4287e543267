import { describe, expect, it } from 'vitest';
import { flowMachine } from '../../shared/platform/tasks/workflows.ts';
import { offerFlow } from '../../test/contracts/probe/profile.ts';
import { probeService } from '../../test/contracts/probe/service.ts';
import { definitionOf, SANDBOX, synthesized, WITH_PROBE } from '../../test/infra/synthesized.ts';

const sandbox = synthesized(WITH_PROBE, SANDBOX);
const live = synthesized(WITH_PROBE, { services: 'probe' });
const probe = live['portico-probe'];

describe('the machine of a flow', () => {
  /** Follows the choices from the start, as an execution does each time that it hears a status. */
  function stateFor({ StartAt, States }, status) {
    let name = StartAt;
    while (States[name].Type === 'Choice') {
      const { Choices, Default } = States[name];
      const met = Choices.find((rule) => status[rule.Variable.slice(2)] === (rule.StringEquals ?? rule.NumericEquals));
      name = met?.Next ?? Default;
    }
    return { name, ...States[name] };
  }

  const flows = WITH_PROBE.flatMap(({ name, flows = [] }) => flows.map((flow) => [name, flow.name, flow]));
  it.each(flows)('follows the table of %s %s', (service, name, flow) => {
    const machine = definitionOf(sandbox[`portico-${service}`], flowMachine(service, name));
    for (const [state, { timers = {} }] of Object.entries(flow.states)) {
      expect(stateFor(machine, { state, seconds: 0 })).toMatchObject({ name: `Ended in ${state}`, Type: 'Succeed' });
      expect(state in machine.States).toBe(Object.keys(timers).length > 0);
      if (!(state in machine.States)) continue;
      expect(stateFor(machine, { state, seconds: 5 })).toMatchObject({
        name: state,
        TimeoutSecondsPath: '$.seconds',
        Catch: [{ ErrorEquals: ['States.Timeout'], Next: 'Check the deadline' }],
        Next: machine.StartAt,
      });
    }
  });

  const machine = definitionOf(probe, flowMachine(probeService.name, offerFlow.name));

  it.each([
    ['offered', 'execution-waits'],
    ['Check the deadline', 'execution-timed-out'],
  ])('sends from %s the wake-up %s', (state, type) => {
    expect(machine.States[state].Resource).toMatch(/sqs:sendMessage\.waitForTaskToken$/);
    expect(machine.States[state].Parameters.MessageBody).toEqual({
      type,
      'caseId.$': '$.caseId',
      'execution.$': '$$.Execution.Name',
      'token.$': '$$.Task.Token',
      'version.$': '$.version',
      'turn.$': '$.turn',
    });
  });

  it('goes on waiting in a state that a later release added', () => {
    expect(stateFor(machine, { state: 'disputed', seconds: 5 })).toMatchObject({ TimeoutSecondsPath: '$.seconds' });
    expect(stateFor(machine, { state: 'disputed', seconds: 0 })).toMatchObject({ Type: 'Succeed' });
  });

  it('asks again if the worker never answers, as does the jobs machine', () => {
    for (const state of [
      machine.States['Check the deadline'],
      definitionOf(probe, 'probe-jobs').States['Run a step'],
    ]) {
      expect(state.TimeoutSeconds).toBeGreaterThan(0);
      expect(state.Retry.flatMap(({ ErrorEquals }) => ErrorEquals)).toContain('States.Timeout');
    }
  });
});
