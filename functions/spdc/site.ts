import type { SiteSpec } from '../../shared/platform/manifest.ts';
import { HandsetSite, SITE_ACCESS } from '../../shared/spdc/site.ts';

export default {
  entry: 'functions/spdc/site.ts',
  access: SITE_ACCESS,
  open: async (platform) => new HandsetSite(platform, await platform.secrets.get('data-key')),
} satisfies SiteSpec;
