import type { Home } from '../../support/home.ts';
import { companyPort, companyPortVariants, largePort } from './company-port.ts';
import { delivery, deliveryFaults } from './delivery.ts';
import { otherProcesses } from './other-processes.ts';
import { calendarChanges, remedies } from './remedies.ts';
import { reversal, reversalLimits } from './reversal.ts';

/** On AWS each group is a file, and so has a DynamoDB Local of its own. The large port slows one for all that follows. */
const GROUPS = {
  ports: [companyPort, companyPortVariants, reversal, reversalLimits],
  'the large port': [largePort],
  others: [otherProcesses, delivery, deliveryFaults, remedies, calendarChanges],
};

export function processScenarios(home: Home, group?: keyof typeof GROUPS) {
  for (const suite of group ? GROUPS[group] : Object.values(GROUPS).flat()) suite(home);
}
