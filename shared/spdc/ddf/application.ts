import { badField, badFields, shorten, type FieldFault } from '../../platform/http/problem.ts';
import type { XmlElement } from '../../platform/xml/read-xml.ts';
import { leafText, type LeafFormat } from './formats.ts';
import { readDdf, UNNAMED, withoutSpaces, type DdfNode } from './read-ddf.ts';

/** Defaults let a little data stand for a large document. */
const MAX_ELEMENTS = 10_000;
const MAX_FAULTS = 10;

/** What one walk through the data has met so far. */
interface Walk {
  readonly faults: FieldFault[];
  elements: number;
}

const characteristic = (type: string, children: XmlElement[]): XmlElement => ({
  name: 'characteristic',
  attributes: { type },
  children,
  text: '',
});
const parm = (name: string, value: string): XmlElement => ({
  name: 'parm',
  attributes: { name, value },
  children: [],
  text: '',
});

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * The APPLICATION characteristic for a management object and its values (RCC.14 Annex A). Throws a `Problem`.
 * @param data the root node's content: an object for a node, an array for instances, and a scalar for a leaf
 * @param appId the identifier to use if the DDF has none
 */
export function applicationOfDdf(ddf: string, data: unknown, appId?: string): XmlElement {
  const { root, identifier = appId } = readDdf(ddf);
  if (!identifier) throw badField('ddf', "has no DDFName in its root node's DFType. Give the app's id");
  const walk: Walk = { faults: [], elements: 0 };
  const [content, path] = rootContent(root, data);
  const instances = elementsOf(walk, { ...root, least: 1 }, content ?? {}, path);
  if (walk.faults.length > 0) throw badFields(walk.faults.slice(0, MAX_FAULTS));
  return characteristic('APPLICATION', [parm('AppID', identifier), ...instances]);
}

/** The data may also start one level up, with the root's own name. */
function rootContent(root: DdfNode, data: unknown): [unknown, string] {
  const [only, ...others] = isObject(data) ? Object.entries(data) : [];
  const namesRoot = only && others.length === 0 && withoutSpaces(only[0]) === root.name;
  const isChildsName = root.children.some(({ name }) => name === root.name);
  return namesRoot && !isChildsName ? [only[1], `data.${only[0]}`] : [data, 'data'];
}

function refuse(walk: Walk, field: string, cause: string): [] {
  walk.faults.push({ field, cause });
  return [];
}

/** Every instance of one node. */
function elementsOf(walk: Walk, node: DdfNode, given: unknown, path: string): XmlElement[] {
  const value = given ?? (node.least > 0 ? standIn(node) : undefined);
  if (value === undefined) return node.least > 0 ? refuse(walk, path, 'is required') : [];
  const isList = listsInstances(node, value);
  const instances = isList ? value : [value];
  if (instances.length < node.least) return refuse(walk, path, 'must have at least one instance');
  if (instances.length > node.most)
    return refuse(walk, path, `has ${instances.length} instances, and its Occurrence allows ${node.most}`);
  if ((walk.elements += instances.length) > MAX_ELEMENTS)
    throw badField('data', `makes a document of over ${MAX_ELEMENTS} elements`);
  return instances.flatMap((instance, index) => {
    const at = isList ? `${path}[${index}]` : path;
    if (node.format === 'node') return characteristic(node.name, contentOf(walk, node, instance, at));
    return leafOf(walk, node, node.format, instance, given === value ? at : `${at}'s DefaultValue`);
  });
}

/** For what must be there and is not given. What may be left out is, and the handset then applies the default. */
function standIn({ name, format, defaultValue }: DdfNode): unknown {
  if (format === 'node') return name === UNNAMED ? undefined : {};
  return format === 'null' ? '' : defaultValue;
}

const holdsOnlyUnnamed = ({ children }: DdfNode): boolean => children.length === 1 && children[0]!.name === UNNAMED;

/** An array for a named node with only an unnamed child lists that child's instances, unless it is one of arrays. */
function listsInstances(node: DdfNode, value: unknown): value is unknown[] {
  if (!Array.isArray(value)) return false;
  if (node.name === UNNAMED || !holdsOnlyUnnamed(node)) return true;
  return value.length === 0 ? node.least === 0 : node.most > 1 && value.every(Array.isArray);
}

function leafOf(walk: Walk, { name }: DdfNode, format: LeafFormat, value: unknown, path: string): XmlElement[] {
  if (name === UNNAMED) return refuse(walk, path, 'is a leaf with no name, for which Annex A has no mapping');
  const read = leafText(format, value);
  return 'cause' in read ? refuse(walk, path, read.cause) : [parm(name, read.text)];
}

/** In the description's order, whatever the data's. */
function contentOf(walk: Walk, node: DdfNode, value: unknown, path: string): XmlElement[] {
  const isOnlyUnnamed = holdsOnlyUnnamed(node);
  const namesIt = isObject(value) && Object.hasOwn(value, UNNAMED);
  if (isOnlyUnnamed && !namesIt) {
    const isEmpty = isObject(value) && Object.keys(value).length === 0;
    return elementsOf(walk, node.children[0]!, isEmpty ? undefined : value, path);
  }
  if (!isObject(value)) return refuse(walk, path, 'must be an object');
  const given = membersOf(walk, node, value, path);
  return node.children.flatMap((child) => elementsOf(walk, child, given.get(child.name), `${path}.${child.name}`));
}

function membersOf(walk: Walk, { children }: DdfNode, value: object, path: string): Map<string, unknown> {
  const names = new Set(children.map(({ name }) => name));
  const members = new Map<string, unknown>();
  for (const [key, member] of Object.entries(value)) {
    const [name, field] = [withoutSpaces(key), `${path}.${shorten(key)}`];
    if (!names.has(name)) refuse(walk, field, `is not in the description, which has ${listOf(names)} there`);
    else if (members.has(name)) refuse(walk, field, 'is given twice');
    members.set(name, member);
    if (walk.faults.length >= MAX_FAULTS) throw badFields(walk.faults.slice(0, MAX_FAULTS));
  }
  return members;
}

const LISTED_NAMES = 30;

const listOf = (names: ReadonlySet<string>): string =>
  [...names].slice(0, LISTED_NAMES).map(shorten).join(', ') + (names.size > LISTED_NAMES ? ' and more' : '') ||
  'nothing';
