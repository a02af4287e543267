export const uploadFile = (name: string, id: string, records: string[]) =>
  [`10>${name}>${id}>260303>01`, ...records, `90>${name}>${id}>260303>01>${records.length}`, ''].join('\n');

/** The records between a file's header and its trailer. */
export const recordsIn = (text: string) => text.split('\n').slice(1, -2);
