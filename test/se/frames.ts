// An operator's own codec, written from the tables of section 10. It shares nothing with the product's.

const LABEL = 'sender receiver timestamp messageId firstNumber lastNumber version previousTimestamp';
const LOOSE = 'sender receiver timestamp messageId firstNumber? lastNumber? version previousTimestamp';
const B1 = `${LABEL} portingId subscriberId subscriberName subscriberAddress subscriberPostalCode subscriberCity
  contactDepartment contactPerson? contactPhone contactFax contactRequested contactEmail? portingTime cutOffTime?
  retainSubscription retainDirectoryInformation priority totalOrderNumber sequenceOrderNumber recipientServiceProvider
  recipientNetwork`;
const B2 = `${LABEL} oppositeMessageId result rejectCauses? portingId portingTime cutOffTime contactDepartment
  contactPerson? contactPhone contactFax contactEmail? contactRequested`;

/** Each type's parameters from position 3 on. `?` marks one that may be empty. */
export const TABLES: Record<string, string[]> = Object.fromEntries(
  Object.entries({
    A1: `${LABEL} subscriberId subscriberName subscriberAddress? subscriberPostalCode? subscriberCity? contactDepartment
      contactPerson? contactPhone contactFax contactEmail? contactRequested portingTime`,
    A2: `${LABEL} oppositeMessageId result rejectCauses? contactDepartment contactPerson? contactPhone contactFax
      contactEmail? contactRequested`,
    B1,
    B2,
    C1: B1,
    C2: B2,
    C3: `${LABEL} portingId totalOrderNumber sequenceOrderNumber`,
    C4: `${LABEL} oppositeMessageId portingId`,
    D1: `${LABEL} portingId rejectCauses contactDepartment contactPerson? contactPhone contactFax contactEmail?`,
    D2: `${LABEL} oppositeMessageId portingId`,
    K1: `${LABEL} portingId portingTime donorNetwork result specialPointOfInterconnection? subscriberName
      subscriberAddress geographicalInformation pricePerMinute? pricePerCall? priceCode? serviceInformation?
      recipientServiceProvider recipientNetwork`,
    K2: `${LABEL} portingId portingTime result subscriberName? subscriberAddress? geographicalInformation?
      donorServiceProvider donorNetwork recipientServiceProvider recipientNetwork`,
    K3: `${LABEL} portingId portingTime donorNetwork recipientNetwork geographicalInformation?
      additionalChargingInformation? serviceInformation? specialPointOfInterconnection? pricePerMinute? pricePerCall?
      priceCode?`,
    K4: `${LABEL} oppositeMessageId portingId`,
    K6: `${LABEL} portingId portingTime donorNetwork recipientNetwork subscriberName? subscriberAddress?
      geographicalInformation?`,
    K9: `${LABEL} subscriberId subscriberName subscriberAddress subscriberPostalCode subscriberCity contactDepartment
      contactPerson? contactPhone contactEmail? portingTime retainDirectoryInformation`,
    L1: `${LABEL} portingId invoiceDate priority additionalChargingInformation`,
    L2: `${LABEL} portingId`,
    L3: `${LABEL} portingId cause`,
    L4: `${LABEL} portingId cause`,
    P2: `${LABEL} portingId`,
    P3: `${LOOSE} portingId?`,
    P4: `${LABEL} portingId portingTime donorNetwork recipientNetwork geographicalInformation?
      additionalChargingInformation? serviceInformation? specialPointOfInterconnection? pricePerMinute? pricePerCall?
      priceCode? terminationTime? vacancyEndTime?`,
    P5: `${LABEL} disableTime firstNewNumber lastNewNumber enableTime`,
    P10: `${LOOSE} startTime?`,
    P11: `${LOOSE} startTime?`,
    Q1: `${LABEL} disconnectTime vacancyEndTime retainNumber`,
    Q2: `${LABEL} terminationTime cause`,
    Q3: `${LABEL} oppositeMessageId`,
    Q4: `${LABEL} portingId cause`,
    Q5: `${LABEL} oppositeMessageId cause`,
    Z1: `${LOOSE} oppositeMessageId cause`,
  }).map(([type, names]) => [type, names.split(/\s+/)]),
);

export const namesOf = (type: string) => TABLES[type].map((name) => name.replace('?', ''));

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Frame = { type: string } & Record<string, any>;

export const framed = (parameters: string[]) =>
  Buffer.from([255, ...parameters.flatMap((text) => [text.length, ...[...text].map((c) => c.charCodeAt(0))]), 255]);

export function encode(message: Frame): Buffer {
  const parameters = namesOf(message.type).flatMap((name) => {
    if (name !== 'rejectCauses') return [message[name] ?? ''];
    const pairs = (message.rejectCauses ?? []).flatMap(({ code, explanation = '' }) => [code, explanation]);
    return pairs.length > 0 ? [String(pairs.length / 2), ...pairs] : ['0', '', ''];
  });
  return framed([message.type, ...parameters]);
}

/** The whole frames at the start of the bytes, and what is left. It throws on a frame that breaks its table. */
export function decode(bytes: Buffer): { frames: Frame[]; rest: Buffer } {
  const frames: Frame[] = [];
  for (let rest = bytes; ;) {
    let at = 1;
    const next = () => String.fromCharCode(...rest.subarray(at + 1, (at += 1 + (rest[at] ?? 0))));
    const frame: Frame = { type: next() };
    if (at >= rest.length) return { frames, rest };
    for (const name of namesOf(frame.type)) {
      const value = next();
      if (name !== 'rejectCauses') {
        if (value) frame[name] = value;
        continue;
      }
      const pairs = Array.from({ length: Number(value) || 1 }, () => [next(), next()]);
      if (Number(value))
        frame[name] = pairs.map(([code, explanation]) => (explanation ? { code, explanation } : { code }));
    }
    if (at >= rest.length) return { frames, rest };
    if (rest[0] !== 255 || rest[at] !== 255) throw new Error(`A ${frame.type} lacks a flag.`);
    const missing = TABLES[frame.type].find((name) => !name.endsWith('?') && !frame[name]);
    if (missing) throw new Error(`A ${frame.type} lacks ${missing}.`);
    frames.push(frame);
    rest = rest.subarray(at + 1);
  }
}
