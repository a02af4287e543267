import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { Sequencer } from './test/support/sequencer.ts';

// No test may reach a real account, the instance metadata service or CDK's telemetry.
const env = {
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_ACCESS_KEY_ID: 'testing',
  AWS_SECRET_ACCESS_KEY: 'testing',
  AWS_REGION: 'us-east-1',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
  CDK_DISABLE_CLI_TELEMETRY: 'true',
};

// Each command would read the machine's extra authorities as it starts, and only the package's tests leave loopback.
const onLoopback = { ...env, NODE_EXTRA_CA_CERTS: '' };

// `npm test` must pass on a machine that has only Node, so it finds no other program on any.
const onlyNode = { ...onLoopback, PATH: '/nonexistent' };

const FAULTS = ['test/{faults,soak}/*.test.ts', 'test/**/{crash,crashes,faults}.test.ts'];
const SCRATCH = 'test/support/scratch-folder.ts';
const BUNDLES = 'infra/bundle.test.ts';

const execArgv = [
  // V8 stops optimizing regular expressions in a process that has compiled many, and some then need far more stack.
  // Starting out that way keeps a test from depending on the files that ran before it.
  '--no-regexp-optimization',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
];

// One more than there are cores, since a test waits for timers and the disk a quarter of the time.
const maxWorkers = Math.min(availableParallelism() + 1, 8);

// Files share a process, so that the product is loaded once. A test must undo its mocks, and close what it opens.
const project = (name: string, settings: object) => ({
  test: {
    ...{ name, env: onLoopback, execArgv, isolate: false, maxWorkers },
    ...{ testTimeout: 120_000, hookTimeout: 300_000, setupFiles: 'test/support/spare-keys.ts', ...settings },
  },
});

export default defineConfig({
  test: {
    sequence: { sequencer: Sequencer },
    projects: [
      project('local', {
        include: ['**/*.test.ts'],
        env: onlyNode,
        globalSetup: SCRATCH,
        exclude: ['node_modules', '.cache', 'test/{aws,browser,judges,package,samples}', ...FAULTS, BUNDLES],
      }),
      project('faults', {
        include: FAULTS,
        exclude: ['test/{aws,browser,judges}'],
        globalSetup: SCRATCH,
        testTimeout: 600_000,
      }),
      project('judges', { include: ['test/judges/**/*.test.ts'] }),
      project('browser', {
        include: ['test/browser/**/*.test.ts'],
        globalSetup: SCRATCH,
        expect: { poll: { timeout: 30_000 } },
      }),
      project('package', {
        include: ['test/package/*.test.ts', BUNDLES],
        env,
        hookTimeout: 900_000,
        testTimeout: 300_000,
      }),
      project('samples', { include: ['test/samples/**/*.test.ts'] }),
      project('aws', {
        include: ['test/aws/**/*.test.ts'],
        fileParallelism: false,
        sequence: { groupOrder: 1 },
        // Each function's thread gets such a heap, and the stand-ins leave no core for a collector's helpers.
        execArgv: ['--min-semi-space-size=8', '--single-threaded-gc'],
        // Each day that a sandbox's clock passes runs that day's jobs, a few seconds' work on the stand-ins.
        testTimeout: 600_000,
        globalSetup: 'test/aws/stand-ins/global-setup.ts',
      }),
    ],
  },
});
