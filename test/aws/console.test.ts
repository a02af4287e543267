import { expect, it } from 'vitest';
import { companyPortByClicks } from '../browser/suites/company-port.ts';
import { button, emptySandbox, field, useConsole } from '../browser/support/console.ts';
import { PLAN } from '../support/mexico.ts';
import { awsHome } from './aws-home.ts';

const withPages = { ...awsHome, startHub: (options = {}) => awsHome.startHub({ ...options, pages: true }) };

companyPortByClicks(withPages);

const open = useConsole();

it("sends a file straight to the bucket, which the pages' policy and the bucket's CORS rule must both allow", async () => {
  const admin = await emptySandbox(withPages);
  const page = await open(admin, '/mx/plan');
  const origins = [];
  page.on('request', (request) => request.method() === 'PUT' && origins.push(new URL(request.url()).origin));
  await field(page, "The plan's file").setInputFiles({
    name: 'plan.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(PLAN),
  });
  await field(page, 'Create the participants that are missing').check();
  await field(page, 'Only check it, and change nothing').uncheck();
  await button(page, 'Import').click();
  await page.getByText('The file has been imported.').waitFor({ timeout: 300_000 });
  expect(origins).toEqual([expect.not.stringContaining(admin.url)]);
});
