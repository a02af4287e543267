/** A DDF's Node. `occurrence` is an element's name, or its whole XML. */
export function ddfNode(name: string, format: string, occurrence = 'One', inner = '', properties = '') {
  const occurs = occurrence.startsWith('<') ? occurrence : `<${occurrence}/>`;
  return `<Node>
    <NodeName>${name}</NodeName>
    <DFProperties>
      <AccessType><Get/></AccessType><DFFormat><${format}/></DFFormat><Occurrence>${occurs}</Occurrence>${properties}
    </DFProperties>
    ${inner}
  </Node>`;
}

/** A whole description, with the DOCTYPE that published ones have. */
export const ddfOf = (content: string, { root = 'Voice', identifier = 'urn:example:mo:voice:1.0' } = {}) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE MgmtTree PUBLIC "-//OMA//DTD-DM-DDF 1.2//EN" "dm_ddf-v1_2.dtd" [
  <?oma-dm-ddf-ver supported-versions="1.2"?>
]>
<MgmtTree>
  <VerDTD>1.2</VerDTD>
  ${ddfNode(root, 'node', 'One', content, `<DFType><DDFName>${identifier}</DDFName></DFType>`)}
</MgmtTree>`;

/** An element as `type(children)` or `name=value`, so that a test can spell out a document in a line. */
export const outline = ({ name, attributes, children }) =>
  name === 'parm' ? `${attributes.name}=${attributes.value}` : `${attributes.type}(${children.map(outline).join(' ')})`;
