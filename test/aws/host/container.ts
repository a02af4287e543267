import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { sdkEnvironment } from './clients.ts';
import { Role } from './iam/role.ts';
import { accessKeyOf } from './sdk-request.ts';
import type { Site } from './site.ts';
import type { DeployedStack } from './template.ts';

const TASK = 'AWS::ECS::TaskDefinition';

/** Runs the bundle of the listeners' image as a process, with its template's variables and under its task's role. */
export async function startContainer({ assembly, endpoint }: Site, stacks: readonly DeployedStack[]) {
  const stack = stacks.find((one) => one.resources(TASK).length > 0);
  if (!stack) throw new Error('This hub has no listeners.');
  const { TaskRoleArn, ContainerDefinitions } = stack.resources(TASK)[0].properties;
  const [{ Name, Image, Command, Environment }] = ContainerDefinitions;
  endpoint.roles.set(Name, new Role(Name, stack, TaskRoleArn));

  // An image's tag is the hash of its directory.
  const bundle = join(assembly, `asset.${Image['Fn::Sub'].split(':').at(-1)}`, 'index.mjs');
  // The template's options, but on loopback and free ports.
  const args = Command.filter((word) => word.startsWith('--')).flatMap((option) => [
    option,
    option === '--host' ? '127.0.0.1' : '0',
  ]);
  const variables = Object.fromEntries(stack.resolve(Environment).map(({ Name, Value }) => [Name, Value]));
  const child = spawn(process.execPath, ['--no-warnings', bundle, ...args], {
    env: { ...variables, ...sdkEnvironment(endpoint.url, accessKeyOf(Name)) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const { sftpPort, httpsPort, httpPort, sePort, plPort } = await new Promise<Record<string, number>>(
    (resolve, reject) => {
      createInterface(child.stdout).on(
        'line',
        (line) => line.includes('"message":"Ready"') && resolve(JSON.parse(line)),
      );
      exited.then(() => reject(new Error('The listeners ended before they were ready.')), reject);
    },
  );

  return {
    ports: {
      sftpPort,
      sePort,
      plUrl: `https://127.0.0.1:${plPort}`,
      spdcUrl: `https://127.0.0.1:${httpsPort}`,
      spdcPlainUrl: `http://127.0.0.1:${httpPort}`,
    },
    /** As ECS does. Gives a fault if the process has crashed, or does not end well. */
    async stop() {
      const impatience = setTimeout(() => child.kill('SIGKILL'), 30_000);
      child.kill('SIGTERM');
      const [code, signal] = await exited;
      clearTimeout(impatience);
      return code === 0 ? undefined : new Error(`The listeners ended with ${code ?? signal}.`);
    },
  };
}
