// Coordinate systems in well-known text: versions 1 and 2, and ESRI's.
import { type CoordinateSystem, combined } from "./system.js";
import { EQUATORIAL_RADIUS, inDegrees, withOneFoot } from "./units.js";

interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

const GEOGRAPHIC = /^GEO[GD]\w*CR?S$/;
const HORIZONTAL = /^(GEO[GD]|PROJ|LOCAL|ENG)\w*CR?S$/;
const VERTICAL = /^VERT\w*CR?S$/;
/** Parameters that move a Mercator map's true scale, or its northing of zero, off the equator. */
const MERCATOR_SHIFTS = /parallel|northing|latitude/i;

/** Every node, in the order of the text. It may lie among other words, or be cut off. */
function nodesOf(text: string): WktNode[] {
  const nodes: WktNode[] = [];
  const open: WktNode[] = [];
  for (const [token, word, bracket] of text.matchAll(/"[^"]*"|([\w.+-]+)\s*([[(])?|[\])]/g)) {
    if (bracket) {
      const node = { keyword: word.toUpperCase(), values: [], children: [] };
      open.at(-1)?.children.push(node);
      open.push(node);
      nodes.push(node);
    } else if (token === "]" || token === ")") open.pop();
    else open.at(-1)?.values.push(word ?? token.slice(1, -1));
  }
  return nodes;
}

const named = (keyword: RegExp, nodes: WktNode[] = []): WktNode[] => nodes.filter((node) => keyword.test(node.keyword));

/** The number that follows the name of the first such node. */
function sizeOf(keyword: RegExp, nodes?: WktNode[]): number | undefined {
  const size = Number(named(keyword, nodes).at(0)?.values[1]);
  return size > 0 ? size : undefined;
}

/** Version 2 may give each axis a unit of its own. */
function unitOf(system: WktNode, axis?: WktNode): number | undefined {
  return sizeOf(/^(LENGTH|ANGLE)?UNIT$/, [...(axis?.children ?? []), ...system.children]);
}

function isPlainMercator(nodes: WktNode[]): boolean {
  const method = named(/^(PROJECTION|METHOD)$/, nodes).at(0)?.values[0] ?? "";
  const isShifted = ({ values: [name, value] }: WktNode): boolean => MERCATOR_SHIFTS.test(name) && Number(value) !== 0;
  return /^mercator/i.test(method) && !named(/^PARAMETER$/, nodes).some(isShifted);
}

function horizontalOf(system: WktNode, nodes: WktNode[]): CoordinateSystem {
  const unit = unitOf(system, named(/^AXIS$/, system.children).at(0));
  if (!GEOGRAPHIC.test(system.keyword))
    return { cellUnit: unit === 1 && isPlainMercator(nodes) ? "web-mercator" : unit };
  const radius = sizeOf(/^(SPHEROID|ELLIPSOID)$/, nodes) ?? EQUATORIAL_RADIUS;
  // The Earth's ellipsoids differ too little to matter.
  const isEarth = Math.abs(radius / EQUATORIAL_RADIUS - 1) < 0.01;
  return { cellUnit: "degrees", degreesPerUnit: unit && inDegrees(unit), radius: isEarth ? undefined : radius };
}

/** Heights have a system of their own, or are the third axis of the horizontal one. */
function verticalOf(system: WktNode): CoordinateSystem {
  const axis = named(/^AXIS$/, system.children).find(({ values }) => /^(up|down)$/i.test(values[1]));
  const unit = axis || VERTICAL.test(system.keyword) ? unitOf(system, axis) : sizeOf(/^LINUNIT$/, system.children);
  const direction = named(/^PARAMETER$/, system.children).find(({ values }) => /^direction$/i.test(values[0]));
  const isDepth = /^down$/i.test(axis?.values[1] ?? "") || Number(direction?.values[1]) < 0;
  return { heightUnit: unit && withOneFoot(unit), isDepth: isDepth || undefined };
}

/** Undefined for text that holds no coordinate system. */
export function systemOfWkt(text: string): CoordinateSystem | undefined {
  const nodes = nodesOf(text);
  const horizontal = named(HORIZONTAL, nodes).at(0);
  const vertical = named(VERTICAL, nodes).at(0) ?? horizontal;
  return vertical && combined(horizontal && horizontalOf(horizontal, nodes), verticalOf(vertical));
}
