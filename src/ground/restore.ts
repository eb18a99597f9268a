// Undoes the edits of the surface. It visits only what was edited, so the area may be as large as the world.
import { scatterCell } from "../ecology/scatter-id.js";
import { type Box, grown, type Outline, overlap, type Piece, type Point, squareOf } from "./area.js";
import { Footprint } from "./footprint.js";
import type { Ground } from "./ground.js";
import { copyOfPaint, footprintOn, thin } from "./paint.js";
import { BLOCK_SIDE, cornerOf, type SquareMap } from "./square-map.js";

const piecesAt = (outline: Outline, box: Box): Piece[] =>
  overlap(outline.box, box) ? outline.pieces.filter((piece) => overlap(piece, box)) : [];

/** Calls `reset` for each square that an area may reach, and gives a box around each for which it returns true. */
function resetSquares<Square extends Point>(
  squares: SquareMap<Square>,
  outline: Outline,
  reset: (square: Square, pieces: Piece[], box: Box) => boolean,
): Box[] {
  return squares.within(grown(outline.box, 1)).flatMap((square) => {
    const box = squareOf(cornerOf(square), BLOCK_SIDE);
    const pieces = piecesAt(outline, box);
    return pieces.length > 0 && reset(square, pieces, box) ? [grown(box, 1)] : [];
  });
}

/** Returns boxes around all that has changed. */
export function restoreSurface(ground: Ground, outline: Outline): Box[] {
  const { edits } = ground;
  const land = resetSquares(edits.blocks, outline, (block, pieces, box) => {
    const footprint = new Footprint({ ...cornerOf(block), spacing: 1, side: BLOCK_SIDE });
    const wasEdited = edits.reset(block, footprint.inside(outline, pieces));
    if (wasEdited) ground.markEdited(box);
    return wasEdited;
  });
  const paint = resetSquares(edits.paint, outline, ({ x, z }, pieces) => {
    const square = edits.paint.draft(x, z, copyOfPaint);
    const inside = footprintOn(square).inside(outline, pieces);
    for (const i of inside) thin(square, i, 0);
    edits.paint.commit(square);
    return inside.length > 0;
  });
  const planted = resetSquares(edits.planted, outline, ({ objects }, pieces) => {
    const inside = objects.filter(({ x, z }) => outline.distanceTo(x, z, pieces) <= 0);
    for (const object of inside) edits.uproot(object);
    return inside.length > 0;
  });
  const removed = resetSquares(edits.removed, outline, ({ x, z, ids }, pieces) => {
    // An id gives its object's position only to the square metre, so the object is restored if any of that square is in
    // the area. A planted object that is left lies outside the area.
    const left = ids.filter((id) => {
      const box = squareOf(scatterCell(id), 1);
      const near = pieces.filter((piece) => overlap(piece, box));
      return !(outline.distanceTo(box.minX + 0.5, box.minZ + 0.5, near) <= Math.SQRT1_2) || edits.planted.withId(id);
    });
    if (left.length < ids.length) edits.removed.commit({ x, z, ids: left });
    return left.length < ids.length;
  });
  return [...land, ...paint, ...planted, ...removed];
}
