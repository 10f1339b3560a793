// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { randomUUID } from "node:crypto";
import {
  InvalidGrantError,
  InvalidTokenError,
} from "@modelcontextprotocol/sdk/server/auth/errors.js";
import { requireBearerAuth } from "@modelcontextprotocol/sdk/server/auth/middleware/bearerAuth.js";
import {
  getOAuthProtectedResourceMetadataUrl,
  mcpAuthRouter,
} from "@modelcontextprotocol/sdk/server/auth/router.js";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import express from "express";
import { listen } from "../support/upstream.js";

/**
 * The MCP SDK's resource and authorization servers, on two origins. The user agrees at once, and
 * the one tool answers with the caller's client id.
 */
export async function startMcpServer(clientRegistrationOptions = {}) {
  const [authApp, resourceApp] = [express(), express()];
  const [{ origin }, resource] = [await listen(authApp), await listen(resourceApp)];
  const url = new URL("/mcp", resource.origin);
  const [clients, grants, accessTokens] = [new Map(), new Map(), new Map()];
  const server = { origin, url, clients, accessTokens, posts: 0 };

  const issue = (into, value) => {
    const token = `LEAK-${randomUUID()}`;
    into.set(token, value);
    return token;
  };
  const grantOf = ({ client_id }, token) => {
    if (grants.get(token)?.clientId !== client_id) throw new InvalidGrantError("unknown");
    return grants.get(token);
  };
  const exchange = async (client, token) => ({
    access_token: issue(accessTokens, grantOf(client, token)),
    refresh_token: issue(grants, grantOf(client, token)),
    token_type: "bearer",
  });
  const provider = {
    clientsStore: {
      getClient: (id) => clients.get(id),
      registerClient: (client) => clients.set(client.client_id, client).get(client.client_id),
    },
    async authorize({ client_id: clientId }, { redirectUri, state, ...grant }, response) {
      const answer = { code: issue(grants, { clientId, ...grant }), iss: `${origin}/` };
      response.redirect(
        `${redirectUri}?${new URLSearchParams({ ...answer, ...(state && { state }) })}`,
      );
    },
    challengeForAuthorizationCode: async (client, code) => grantOf(client, code).codeChallenge,
    exchangeAuthorizationCode: exchange,
    exchangeRefreshToken: exchange,
    async verifyAccessToken(token) {
      const grant = accessTokens.get(token);
      if (!clients.has(grant?.clientId)) throw new InvalidTokenError("unknown");
      return { ...grant, token, expiresAt: Date.now() / 1000 + 60 };
    },
  };

  authApp.post("/register", (_request, _response, next) => {
    server.posts++;
    next();
  });
  const router = mcpAuthRouter({
    provider,
    issuerUrl: new URL(origin),
    resourceServerUrl: url,
    scopesSupported: ["tools"],
    clientRegistrationOptions,
  });
  authApp.use(router);
  const resourceMetadataUrl = getOAuthProtectedResourceMetadataUrl(url);
  resourceApp.get(new URL(resourceMetadataUrl).pathname, router);
  resourceApp.use("/mcp", requireBearerAuth({ verifier: provider, resourceMetadataUrl }));
  resourceApp.get("/mcp", (_request, response) => response.sendStatus(405));
  resourceApp.post("/mcp", async (request, response) => {
    const mcp = new McpServer({ name: "test", version: "1" });
    mcp.registerTool("whoami", {}, ({ authInfo }) => ({
      content: [{ type: "text", text: authInfo.clientId }],
    }));
    const transport = new StreamableHTTPServerTransport({ enableJsonResponse: true });
    await mcp.connect(transport);
    await transport.handleRequest(request, response);
  });
  return server;
}

/** Plays the user's browser at the authorization endpoint, and returns where it is sent. */
export async function visit(url) {
  const response = await fetch(url, { redirect: "manual" });
  if (response.status !== 302)
    throw new Error(`The user is stuck on a page with ${response.status}`);
  return new URL(response.headers.get("location"));
}
