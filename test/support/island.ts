import type { River, RiverPoint, World } from "terrane";

const SPACING = 4;
const WADING_DEPTH = 0.75;
const RIM_WIDTH = 8;
/** Metres past the water that a ford's approach must be walkable. */
const APPROACH = 6;
const BEACH_TOP = 2;

/** An island as its streamed heights show it. Nothing here reads its own report. */
export interface IslandSurvey {
  landRatio: number;
  /** The share of the land that is joined to the rest. */
  mainlandShare: number;
  /** Above a third of the summit. */
  mountainRatio: number;
  rimDepth: number;
  /** Of the sea beside the shore, the share that can be waded. */
  shallowShare: number;
  /** Metres from the sea up to 2 m, on a narrow beach and on a wide one. */
  beachWidths: [number, number];
  rivers: {
    sinuosity: number;
    wetShare: number;
    deepShare: number;
    reachesSea: boolean;
    fords: number;
    badFords: number;
  }[];
}

function largestPatch(heights: Float32Array, side: number): number {
  const seen = new Uint8Array(heights.length);
  let largest = 0;
  for (let start = 0; start < heights.length; start++) {
    const pending = [start];
    let size = 0;
    for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
      if (seen[cell] || !(heights[cell] > 0)) continue;
      seen[cell] = 1;
      size++;
      pending.push(cell - 1, cell + 1, cell - side, cell + side);
    }
    largest = Math.max(largest, size);
  }
  return largest;
}

/** Walks straight across, from dry ground to dry ground, never out of depth and never steeper than 45°. */
function canWade(world: World, { points }: River, ford: RiverPoint): boolean {
  const index = points.indexOf(ford);
  const behind = points[index - 1];
  const ahead = points[index + 1];
  const run = Math.hypot(ahead.x - behind.x, ahead.z - behind.z);
  const reach = Math.ceil(ford.width / 2 + APPROACH);
  const ground = Array.from({ length: 2 * reach + 1 }, (_, k) =>
    world.heightAt(
      ford.x - ((k - reach) * (ahead.z - behind.z)) / run,
      ford.z + ((k - reach) * (ahead.x - behind.x)) / run,
    ),
  );
  const isWalkable = ground.every(
    (height, k) => ford.y - height <= WADING_DEPTH && (k === 0 || Math.abs(height - ground[k - 1]) <= 1),
  );
  return isWalkable && ground[0] > ford.y && ground[2 * reach] > ford.y && ground[reach] < ford.y;
}

function surveyRiver(world: World, river: River): IslandSurvey["rivers"][number] {
  const { points, fords } = river;
  const source = points[0];
  const mouth = points[points.length - 1];
  const length = points.reduce(
    (sum, { x, z }, k) => sum + (k ? Math.hypot(x - points[k - 1].x, z - points[k - 1].z) : 0),
    0,
  );
  const depths = points.filter((_, k) => k % 16 === 8).map(({ x, y, z }) => y - world.heightAt(x, z));
  const descends = points.every(({ y }, k) => k === 0 || y <= points[k - 1].y);
  return {
    sinuosity: length / Math.hypot(mouth.x - source.x, mouth.z - source.z),
    wetShare: depths.filter((depth) => depth > 0).length / depths.length,
    deepShare: depths.filter((depth) => depth > WADING_DEPTH).length / depths.length,
    reachesSea: descends && world.surfaceAt(mouth.x, mouth.z).water?.kind === "sea",
    fords: fords.length,
    badFords: fords.filter((ford) => !canWade(world, river, ford)).length,
  };
}

/** Comes in from the edge along rows and columns, and measures each shore that it meets. */
function surveyShores(heights: Float32Array, side: number): Pick<IslandSurvey, "shallowShare" | "beachWidths"> {
  const widths: number[] = [];
  let shallow = 0;
  for (let line = side >> 2; line < 0.75 * side; line += 4) {
    for (const [start, step] of [
      [line * side, 1],
      [line * side + side - 1, -1],
      [line, side],
      [line + side * (side - 1), -side],
    ]) {
      let shore = start;
      while (heights[shore] <= 0) shore += step;
      let top = shore;
      while (heights[top] < BEACH_TOP) top += step;
      widths.push(((top - shore) / step + 0.5) * SPACING);
      if (heights[shore - 2 * step] > -WADING_DEPTH) shallow++;
    }
  }
  widths.sort((a, b) => a - b);
  return {
    shallowShare: shallow / widths.length,
    beachWidths: [widths[Math.floor(0.1 * widths.length)], widths[Math.floor(0.9 * widths.length)]],
  };
}

export async function surveyIsland(world: World): Promise<IslandSurvey> {
  const side = world.size / SPACING + 1;
  const heights = await world.sampleHeights({ x: -world.size / 2, z: -world.size / 2, spacing: SPACING, count: side });
  const land = heights.filter((height) => height > 0);
  const summit = land.reduce((most, height) => Math.max(most, height));
  const rim = heights.filter((_, i) => {
    const column = i % side;
    const row = Math.floor(i / side);
    return Math.min(column, row, side - 1 - column, side - 1 - row) * SPACING <= RIM_WIDTH;
  });
  return {
    landRatio: land.length / heights.length,
    mainlandShare: largestPatch(heights, side) / land.length,
    mountainRatio: land.filter((height) => height > summit / 3).length / land.length,
    rimDepth: -rim.reduce((most, height) => Math.max(most, height)),
    ...surveyShores(heights, side),
    rivers: world.rivers.map((river) => surveyRiver(world, river)),
  };
}

/** The guarantees that a survey shows to be broken. */
export function brokenGuarantees(survey: IslandSurvey): string[] {
  const { rivers, beachWidths } = survey;
  const guarantees = {
    "one landmass": survey.mainlandShare >= 0.999,
    "70% to 78% land": survey.landRatio >= 0.7 && survey.landRatio <= 0.78,
    "mountains on at most 10%": survey.mountainRatio <= 0.1,
    "a rim of deep water": survey.rimDepth > WADING_DEPTH,
    shallows: survey.shallowShare >= 0.1,
    "beaches of varying width": beachWidths[1] >= 2 * beachWidths[0],
    "2 to 4 rivers": rivers.length >= 2 && rivers.length <= 4,
    "rivers reach the sea": rivers.every(({ reachesSea, wetShare }) => reachesSea && wetShare === 1),
    "rivers meander": rivers.every(({ sinuosity }) => sinuosity >= 1.1),
    "rivers are mostly too deep to wade": rivers.every(({ deepShare }) => deepShare > 0.5),
    "1 to 3 fords a river": rivers.every(({ fords }) => fords >= 1 && fords <= 3),
    "fords can be waded": rivers.every(({ badFords }) => badFords === 0),
  };
  return Object.entries(guarantees).flatMap(([name, holds]) => (holds ? [] : [name]));
}
