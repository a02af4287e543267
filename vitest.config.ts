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

const EACH_OPERATION = 'test/faults/each-operation.test.ts';

const project = (name: string, settings: object) => ({
  test: { name, env, testTimeout: 120_000, hookTimeout: 300_000, ...settings },
});

export default defineConfig({
  test: {
    sequence: { sequencer: Sequencer },
    projects: [
      project('local', {
        include: ['**/*.test.ts'],
        exclude: ['node_modules', '.cache', 'test/{aws,browser,judges,package,samples}', EACH_OPERATION],
      }),
      project('faults', { include: [EACH_OPERATION], testTimeout: 600_000 }),
      project('judges', { include: ['test/judges/**/*.test.ts'] }),
      project('browser', { include: ['test/browser/**/*.test.ts'], expect: { poll: { timeout: 30_000 } } }),
      project('package', { include: ['test/package/*.test.ts'], hookTimeout: 900_000, testTimeout: 300_000 }),
      project('samples', { include: ['test/samples/**/*.test.ts'] }),
      project('aws', {
        include: ['test/aws/**/*.test.ts'],
        fileParallelism: false,
        // So that one file's warm functions serve the next.
        isolate: false,
        // Each day that a sandbox's clock passes runs that day's jobs, a few seconds' work on the stand-ins.
        testTimeout: 600_000,
        setupFiles: 'test/aws/stand-ins/each-file.ts',
        globalSetup: 'test/aws/stand-ins/global-setup.ts',
      }),
    ],
  },
});
