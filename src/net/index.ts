export type { Channel } from "./link.js";
export { type Connection, type Host, type HostOptions, hostWorld } from "./host.js";
export { type Guest, type JoinOptions, joinWorld } from "./guest.js";
export type { Answer, Outcome } from "./answer.js";
export type { GuestLimits } from "./limits.js";
