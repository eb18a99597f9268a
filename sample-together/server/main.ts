// npm run start:together. Its settings come from the environment: see docs/multiplayer.md.
import { mkdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname } from "node:path";
import { matchMaker, Server } from "@colyseus/core";
import { RedisDriver } from "@colyseus/redis-driver";
import { RedisPresence } from "@colyseus/redis-presence";
import { WebSocketTransport } from "@colyseus/ws-transport";
import express from "express";
import type { WorldOptions } from "terrane";
import { build } from "vite";
import { NEWEST_GENERATOR } from "../../sample-game/address.js";
import { roomName } from "../messages.js";
import { openDatabase } from "./sqlite-store.js";
import { worldRoom } from "./world-room.js";

const {
  HOST = "localhost",
  PORT = "2567",
  SEEDS = "42",
  OPTIONS = "{}",
  DATABASE = "sample-together/data/worlds.sqlite",
  REDIS_URL,
  PUBLIC_ADDRESS = `${HOST}:${PORT}`,
} = process.env;

await build({ configFile: "sample-together/vite.config.ts" });

const http = createServer();
const server = new Server({
  // A message of `terrane/net` has up to 16,000 bytes, and Colyseus takes only 4,096 by default.
  transport: new WebSocketTransport({ server: http, maxPayload: 16_384 }),
  greet: false,
  express: (app) => void app.use(express.static("sample-together/out/page")),
  ...(REDIS_URL && {
    presence: new RedisPresence(REDIS_URL),
    driver: new RedisDriver(REDIS_URL),
    publicAddress: PUBLIC_ADDRESS,
  }),
});
// A page that could call `create` would open a world twice.
matchMaker.controller.exposedMethods = ["joinOrCreate"];

mkdirSync(dirname(DATABASE), { recursive: true });
const database = openDatabase(DATABASE);
const options: WorldOptions = { generator: NEWEST_GENERATOR, ...JSON.parse(OPTIONS) };
const seeds = SEEDS.split(",");
for (const seed of seeds) server.define(roomName(seed), worldRoom(database, { ...options, seed }));

await server.listen(Number(PORT), HOST);
const { port } = http.address() as AddressInfo;
for (const seed of seeds)
  console.log(`Open this in two windows: http://${HOST}:${port}/?${new URLSearchParams({ seed }).toString()}`);
