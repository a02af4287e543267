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

/** Runs one task of each listeners' stack. */
export async function startContainers(site: Site, stacks: readonly DeployedStack[]) {
  const listening = stacks.filter((one) => one.resources(TASK).length > 0);
  if (listening.length === 0) throw new Error('This hub has no listeners.');
  const tasks = await Promise.all(listening.map((stack) => startContainer(site, stack)));
  const { httpsPort, httpPort, plPort, ...ports } = Object.assign({}, ...tasks.map(({ ports }) => ports));
  return {
    ports: {
      ...ports,
      plUrl: `https://127.0.0.1:${plPort}`,
      spdcUrl: `https://127.0.0.1:${httpsPort}`,
      spdcPlainUrl: `http://127.0.0.1:${httpPort}`,
    },
    stop: async () => (await Promise.all(tasks.map(({ stop }) => stop()))).find(Boolean),
  };
}

/** Runs the bundle of the listeners' image as a process, with its template's variables and under its task's role. */
async function startContainer({ assembly, endpoint }: Site, stack: DeployedStack) {
  const { TaskRoleArn, ContainerDefinitions } = stack.resources(TASK)[0].properties;
  const [{ Image, Command, Environment }] = ContainerDefinitions;
  const Name = Command.includes('--smtp-port') ? 'mail-listeners' : 'listeners';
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
  const ready = await new Promise<Record<string, number>>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.includes('"message":"Ready"') && resolve(JSON.parse(line)));
    exited.then(() => reject(new Error('The listeners ended before they were ready.')), reject);
  });

  return {
    ports: Object.fromEntries(Object.entries(ready).filter(([name]) => name.endsWith('Port'))),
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
