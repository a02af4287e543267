import { expect } from 'vitest';
import type { Stage } from '../faults/outcome.ts';
import { startGateway } from '../support/gateway.ts';
import { documents, list, Mexico, PLAN, TUESDAY } from '../support/mexico.ts';

const servers = async (hub: Mexico, ...numbers: string[]) =>
  (await hub.admin.ok('POST', '/mx/numbers/lookups', { numbers })).numbers.map(({ ida }) => ida);

/** A decision that is sent again finds the case decided. */
async function review({ admin }: Mexico, portId: string, uphold: boolean) {
  expect([200, 409]).toContain((await admin.call('POST', `/mx/reviews/${portId}`, { uphold })).status);
}

const scenarios = {
  async "a person's port, by SOAP and through a gateway, to the files and the report"(hub: Mexico) {
    const { admin, ajolote, quetzal, cenote } = hub;
    const gateway = await startGateway();
    const gateways = { default: { url: gateway.url, userId: 'abd', password: 'secret' } };
    await admin.ok('PUT', '/mx/participants/202', { name: 'Quetzal Telecom', kind: 'intermodal', gateways });
    const request = hub.request(quetzal, '5510000001', { Pin: await hub.pinFor('5510000001') });
    const { PortID } = request;
    expect(await quetzal.soap('1001', request)).toMatchObject({ returned: 'success' });
    await hub.accepted(ajolote, '1202', { PortID, DIDAResponse: 'Y' });
    await hub.accepted(quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
    await hub.at('2026-03-04 03:00');

    expect(await servers(hub, '5510000001', '5510000002')).toEqual(['202', '061']);
    await gateway.stop();
    return {
      // A gateway is called at least once with each message.
      calls: [...new Set(gateway.received.map((call) => JSON.stringify(call)))],
      file: await cenote.get('/mx/files/NumbersPorted-20260303.xml'),
      report: await admin.get('/mx/report'),
    };
  },

  async "a company's port of two blocks, partly rejected, then partly reversed and partly deleted"(hub: Mexico) {
    const { ajolote, quetzal, cenote } = hub;
    const PortID = await hub.accepted(quetzal, '1001', hub.companyRequest(quetzal, ['5510009940-5510010059']));
    const Numbers = [{ NumberFrom: '5510009940', NumberTo: '5510009944', ReasonCode: 'R001' }];
    await hub.accepted(ajolote, '1004', { PortID, Numbers, ...documents(PortID, '1004', 'F') });
    await review(hub, PortID, true);
    await hub.accepted(quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
    await hub.at('2026-03-04 12:00');
    await hub.accepted(ajolote, '4001', { PortID, OriginOfReq: '1001', ...list('5510009945') });
    await hub.accepted(quetzal, '4003', { PortID, RIDAResponse: 'Y' });
    await hub.accepted(quetzal, '5001', { PortID: hub.newPortId(quetzal), IDA: '202', ...list('5510010059') });
    await hub.accepted(cenote, '7001', { PortID: hub.newPortId(cenote), StartDate: '20260304000000' });
    await hub.at('2026-03-05 03:00');

    const numbers = ['5510009944', '5510009945', '5510009946', '5510010058', '5510010059'];
    expect(await servers(hub, ...numbers)).toEqual(['061', '061', '202', '202', '061']);
    return { document: await ajolote.get(`/mx/ports/${PortID}/attachments/${PortID}1001-S.pdf`) };
  },

  async 'a take-over, a new plan, an association, a cancellation, and a port left to its timers'(hub: Mexico) {
    const { admin, ajolote, quetzal, jaguar, colibri } = hub;
    const rows = ['5510000007,303,303,,,,,20200102020000,'];
    await admin.ok('POST', '/mx/take-over/numbers', { rows });
    await hub.importPlan(`${PLAN}"303","303","58","5530000000","5530099999","CPP","MOVIL",""\n`);
    const asked = await hub.accepted(colibri, '8101', { PortID: hub.newPortId(colibri), IDA: '505', CR: '061' });
    await hub.accepted(ajolote, '8103', { PortID: asked, CRResponse: 'Y' });
    const cancelled = await hub.accepted(quetzal, '1001', hub.companyRequest(quetzal, ['5510000007']));
    await hub.accepted(quetzal, '3001', { PortID: cancelled });
    const left = await hub.accepted(quetzal, '1001', hub.companyRequest(quetzal, ['5530000001']));
    await hub.at('2026-03-04 03:00');

    expect(await servers(hub, '5510000007', '5530000001')).toEqual(['303', '303']);
    return {
      states: [await hub.state(cancelled), await hub.state(left)],
      download: await jaguar.get('/mx/files/FullDownloadSync.xml'),
    };
  },
};

export const mexicanStage: Stage<Mexico> = {
  service: 'mx',
  clock: TUESDAY,
  open: (hub) => new Mexico(hub, TUESDAY).populate(),
  readMail: (hub) => hub.mail(),
  scenarios,
};
