import { findOrganisation } from '../../shared/devices/organisations.ts';
import { ABBREVIATION } from '../../shared/devices/sg18/names.ts';
import { DeviceTree, TREE_ACCESS } from '../../shared/devices/tree.ts';
import type { SftpSpec } from '../../shared/platform/manifest.ts';

export default {
  entry: 'functions/devices/sftp.ts',
  access: TREE_ACCESS,
  users: ABBREVIATION,
  async treeOf(platform, abbreviation) {
    const organisation = await findOrganisation(platform.store, abbreviation);
    return organisation && new DeviceTree(platform, abbreviation);
  },
} satisfies SftpSpec;
