import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const source = ['{bench,cli,client,functions,infra,scripts,server,shared,web}/**/*.{ts,tsx}'];
const tests = ['**/*.test.ts'];

const forbid = (message, regex) => ({ regex, message });
const awsSdk = forbid('Only the adapters in shared/platform/aws may use the AWS SDK.', '^@aws-sdk/');
const adapters = forbid('Use a port. Only a host chooses its adapters.', '/(aws|embedded)/');
const hosts = forbid('Imports point from infra, server and cli to functions to shared.', '\\.\\./(cli|infra|server)/');
const handlers = forbid('shared/ knows no handler.', '\\.\\./functions/');
const services = forbid('The platform knows no service.', '/(porting|devices|spdc|mail)/');
const countries = forbid('The engine knows no country.', '(^|/)(mx|pt|se|pl|uk|de)/');

const layer = (files, ...patterns) => ({
  files,
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'cdk.out', '.cache', 'client/api-types.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }] },
  },
  {
    files: source,
    ignores: tests,
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      // An adapter whose work is synchronous must still reject, not throw.
      '@typescript-eslint/require-await': 'off',
    },
  },
  layer(['{cli,infra,server}/**'], awsSdk),
  layer(
    ['web/*/**'],
    forbid('A page knows the hub only by its public API.', '\\.\\./(cli|functions|infra|server|shared)/'),
  ),
  {
    files: ['web/**'],
    plugins: { 'react-hooks': reactHooks },
    languageOptions: { globals: globals.browser },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  layer(['functions/**'], awsSdk, adapters, hosts),
  layer(['shared/**'], awsSdk, adapters, hosts, handlers),
  layer(
    ['shared/porting/*.ts', 'shared/porting/{plan,reference,report}/*.ts'],
    awsSdk,
    adapters,
    hosts,
    handlers,
    countries,
  ),
  layer(['functions/porting/**'], awsSdk, adapters, hosts, countries),
  layer(
    ['{functions,shared}/devices/**'],
    awsSdk,
    adapters,
    hosts,
    forbid('No service knows another.', '/(porting|mx|spdc)/'),
  ),
  layer(
    ['{functions,shared}/spdc/**'],
    awsSdk,
    adapters,
    hosts,
    forbid('No service knows another.', '/(porting|mx|devices)/'),
  ),
  layer(
    ['{functions,shared}/mail/**'],
    awsSdk,
    adapters,
    hosts,
    forbid('No service knows another.', '/(porting|mx|devices|spdc)/'),
  ),
  layer(['shared/platform/**'], awsSdk, adapters, hosts, handlers, services),
  layer(['shared/platform/aws/**'], hosts, handlers, services),
  {
    files: ['shared/porting/*/rules/**', 'shared/devices/rules/**'],
    rules: {
      'no-restricted-globals': ['error', { name: 'Date', message: 'Rules are given the time.' }],
      'no-restricted-syntax': ['error', { selector: 'AwaitExpression', message: 'Rules are pure: load facts first.' }],
    },
  },
);
