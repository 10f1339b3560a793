// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface DemoServer {
  /** A made-up name, which unlike the port is the same in every run. */
  readonly issuer: string;
  /** Takes every request to the server on loopback, whichever host it names. */
  readonly fetch: (url: string, init: RequestInit) => Promise<Response>;
  readonly registrations: () => number;
  close(): void;
}

/** Just enough of an OAuth server to register with, on a free loopback port. */
export async function startDemoServer(): Promise<DemoServer> {
  const issuer = "https://idp.example";
  let registrations = 0;
  const server = createServer(async (request, response) => {
    const answer = (status: number, body: object): void => {
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    };
    if (request.url === "/.well-known/oauth-authorization-server") {
      answer(200, {
        issuer,
        registration_endpoint: `${issuer}/register`,
        authorization_endpoint: `${issuer}/authorize`,
        token_endpoint: `${issuer}/token`,
      });
    } else if (request.method === "POST" && request.url === "/register") {
      registrations++;
      answer(201, {
        client_id: randomUUID(),
        client_secret: randomBytes(32).toString("hex"),
        client_secret_expires_at: 0,
        registration_access_token: randomBytes(32).toString("hex"),
      });
    } else if (request.method === "POST" && request.url === "/token") {
      // As careless as some real servers are.
      const sent = new URLSearchParams(await text(request)).get("client_secret");
      response.writeHead(400).end(`No grant came with ${sent}`);
    } else {
      answer(404, {});
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    issuer,
    fetch: (url, init) => fetch(origin + new URL(url).pathname, init),
    registrations: () => registrations,
    close: () => server.close(),
  };
}
