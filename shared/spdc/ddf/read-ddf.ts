import { badField, shorten, type Problem } from '../../platform/http/problem.ts';
import { childOf, readXml, XmlError, type XmlElement } from '../../platform/xml/read-xml.ts';
import { withoutDoctype } from '../documents/doctype.ts';
import { isLeafFormat, type LeafFormat } from './formats.ts';

export const MAX_DDF_CHARACTERS = 2_000_000;

/** What RCC.14 Table 20 calls a node that is named only at run time. */
export const UNNAMED = 'NODE';

export interface DdfNode {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  readonly format: LeafFormat | 'node';
  readonly defaultValue?: string;
  readonly children: readonly DdfNode[];
}

/** A management object, as an OMA DM device description (DDF) defines it. */
export interface Description {
  /** Absent if the DDF leaves it to the OMNA registry. */
  readonly identifier?: string;
  readonly root: DdfNode;
}

/** The least and the most instances. Where there is no most, the element's text gives it. */
const OCCURRENCES = new Map<string, readonly [number, number?]>([
  ['One', [1, 1]],
  ['ZeroOrOne', [0, 1]],
  ['ZeroOrMore', [0, Infinity]],
  ['OneOrMore', [1, Infinity]],
  ['ZeroOrN', [0]],
  ['OneOrN', [1]],
]);

const fault = (cause: string): Problem => badField('ddf', cause);
const nodesOf = ({ children }: XmlElement): XmlElement[] => children.filter(({ name }) => name === 'Node');

/** Annex A's example turns `Node 1` into `Node1`. */
export const withoutSpaces = (name: string): string => name.replace(/\s/g, '');

export function readDdf(ddf: string): Description {
  const tree = treeOf(ddf);
  if (tree.name !== 'MgmtTree') throw fault(`must have the root element MgmtTree, and has ${shorten(tree.name)}`);
  const [top, ...others] = nodesOf(tree);
  if (!top || others.length > 0)
    throw fault(`must have one Node in its MgmtTree, and has ${nodesOf(tree).length}. Send one management object`);
  const root = readNode(top, []);
  if (root.format !== 'node') throw fault(`has the leaf ${shorten(root.name)} as its root, which must be a node`);
  const type = childOf(childOf(top, 'DFProperties'), 'DFType');
  return { identifier: childOf(type, 'DDFName')?.text.trim() || undefined, root };
}

function treeOf(ddf: string): XmlElement {
  if (ddf.length > MAX_DDF_CHARACTERS) throw fault(`must have at most ${MAX_DDF_CHARACTERS} characters`);
  try {
    return readXml(withoutDoctype(ddf));
  } catch (error) {
    throw error instanceof XmlError ? fault(`cannot be read as XML. ${error.message.replace(/\.$/, '')}`) : error;
  }
}

function readNode(element: XmlElement, above: readonly string[]): DdfNode {
  const name = withoutSpaces(childOf(element, 'NodeName')?.text ?? '') || UNNAMED;
  const steps = [...above, shorten(name)];
  const path = steps.join('/');
  const properties = childOf(element, 'DFProperties');
  const children = nodesOf(element).map((child) => readNode(child, steps));
  const names = new Set<string>();
  const twin = children.find((child) => names.size === names.add(child.name).size);
  if (twin) throw fault(`defines ${path}/${shorten(twin.name)} twice`);
  return {
    name,
    ...occurrenceOf(childOf(properties, 'Occurrence'), path),
    format: children.length > 0 ? 'node' : formatOf(childOf(properties, 'DFFormat'), path),
    defaultValue: childOf(properties, 'DefaultValue')?.text.trim(),
    children,
  };
}

function occurrenceOf(occurrence: XmlElement | undefined, path: string): Pick<DdfNode, 'least' | 'most'> {
  const [choice] = occurrence?.children ?? [];
  const bounds = OCCURRENCES.get(choice?.name ?? (occurrence?.text.trim() || 'One'));
  if (!bounds) throw fault(`gives ${path} an Occurrence that is not one of ${[...OCCURRENCES.keys()].join(', ')}`);
  const [least, most = Number(choice?.text)] = bounds;
  if (!(most >= 1)) throw fault(`does not say how often ${path} may occur. Write N inside its ZeroOrN or OneOrN`);
  return { least, most };
}

function formatOf(format: XmlElement | undefined, path: string): DdfNode['format'] {
  const name = format?.children[0]?.name ?? format?.text.trim();
  if (!name) throw fault(`gives ${path} no DFFormat`);
  if (name === 'node' || isLeafFormat(name)) return name;
  throw fault(`gives ${path} the unknown DFFormat ${shorten(name)}`);
}
