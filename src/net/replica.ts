// What the host knows of one guest's copy of the world: which regions are up to date there, and which it should get next.
import { type Box, grown, squareOf } from "../ground/area.js";
import type { Point } from "../index.js";
import { length2 } from "../math/portable.js";
import type { Checkpoint, Watch } from "./messages.js";
import { REGION_SIDE } from "./places.js";
import type { Region, Regions } from "./regions.js";
import type { Encoded } from "./stream.js";

/** An edit that the host has made, before the regions' versions are raised. */
export interface Made {
  /** The regions that it may have read. It is null if it changed the features. */
  read: Region[] | null;
  changed: Region[];
  /** It gives null if the edit is too large to be worth sending. */
  message(): Encoded | null;
}

function distanceTo({ x, z }: Region, from: Point): number {
  const gap = (at: number, start: number): number => Math.max(start - at, at - start - REGION_SIDE, 0);
  return length2(gap(from.x, x), gap(from.z, z));
}

const isIn = (watch: Watch, region: Region): boolean => !watch || distanceTo(region, watch) <= watch.radius;

export class Replica {
  private readonly regions: Regions;
  private watch: Watch = null;
  /** Regions are sent in the order of their distance from here. */
  private middle: Point;
  private readonly versions = new Map<Region, number>();
  private hasFeatures = false;
  /** The watched regions that were out of date when the watch was set, with the nearest last. Null until it is needed. */
  private lacking: Region[] | null = null;
  /** The watched regions whose edits could not be sent since. */
  private readonly missed = new Set<Region>();

  constructor(regions: Regions, middle: Point) {
    this.regions = regions;
    this.middle = middle;
  }

  get mayLackAny(): boolean {
    return !this.hasFeatures || this.lacking?.length !== 0 || this.missed.size > 0;
  }

  /** It holds only while the guest lacks nothing. */
  get checkpoint(): Checkpoint {
    return { version: this.regions.version, watch: this.watch };
  }

  resumeFrom({ version, watch }: Checkpoint): void {
    for (const region of this.regionsIn(watch))
      if (region.version <= version) this.versions.set(region, region.version);
    this.hasFeatures = this.regions.featuresVersion <= version;
  }

  setWatch(watch: Watch): void {
    this.watch = watch;
    this.middle = watch ?? this.middle;
    this.lacking = null;
    this.missed.clear();
  }

  /** Gives the next snapshot that the guest lacks, which must then be sent. */
  nextSnapshot(): Encoded | null {
    if (!this.hasFeatures) return this.takeFeatures();
    this.lacking ??= this.regionsIn(this.watch)
      .filter((region) => !this.has(region))
      .map((region) => ({ region, distance: distanceTo(region, this.middle) }))
      .sort((a, b) => b.distance - a.distance)
      .map(({ region }) => region);
    for (const region of this.missed) {
      this.missed.delete(region);
      if (!this.has(region)) return this.take(region);
    }
    for (let region = this.lacking.pop(); region; region = this.lacking.pop())
      if (!this.has(region)) return this.take(region);
    return null;
  }

  /** Gives all the snapshots that the guest lacks for an edit within some bounds, watched or not. */
  snapshotsFor(bounds: Box | undefined): Encoded[] {
    const lacking = bounds ? this.regions.within(bounds).filter((region) => !this.has(region)) : [];
    return [...(this.hasFeatures ? [] : [this.takeFeatures()]), ...lacking.map((region) => this.take(region))];
  }

  /** Gives an edit's message, if the guest should repeat the edit. Otherwise it will get snapshots of what it watches. */
  messageFor(made: Made): Encoded | null {
    const isOfUse = !made.read || made.changed.some((region) => isIn(this.watch, region));
    const canRepeat = isOfUse && this.hasFeatures && (made.read ?? []).every((region) => this.has(region));
    return canRepeat ? made.message() : null;
  }

  /** Call for every edit. */
  record({ read, changed }: Made, guestMakesIt: boolean): void {
    if (!read && !guestMakesIt) this.hasFeatures = false;
    for (const region of changed) {
      if (guestMakesIt && this.has(region)) this.versions.set(region, this.regions.version + 1);
      else if (isIn(this.watch, region)) this.missed.add(region);
    }
  }

  private has(region: Region): boolean {
    return (this.versions.get(region) ?? 0) === region.version;
  }

  private take(region: Region): Encoded {
    this.versions.set(region, region.version);
    return this.regions.messageOf(region);
  }

  private takeFeatures(): Encoded {
    this.hasFeatures = true;
    return this.regions.featuresMessage();
  }

  private regionsIn(watch: Watch): Region[] {
    if (!watch) return this.regions.all;
    return this.regions.within(grown(squareOf(watch, 0), watch.radius + 1)).filter((region) => isIn(watch, region));
  }
}
