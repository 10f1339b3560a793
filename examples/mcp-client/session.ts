// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import type { DCRResolver } from "../../src/runner/index.js";
import { type AskUser, ResolverAuthProvider } from "./auth-provider.js";

export interface SessionOptions {
  resolver: DCRResolver;
  /** It is part of the client's key, so a port that changes would register on every run. */
  redirectUri: string;
  askUser: AskUser;
}

export interface Session {
  callTool(name: string, input?: Record<string, unknown>): Promise<unknown>;
}

/** One user's way from an MCP server's URL to its tools. It signs in whenever a call needs that. */
export async function openSession(
  serverUrl: URL,
  { resolver, redirectUri, askUser }: SessionOptions,
): Promise<Session> {
  const upstream = await resolver.findUpstream(serverUrl);
  const request = { issuer: "credgen-mcp-example", redirectUri, ...upstream };
  const authProvider = new ResolverAuthProvider(resolver, request, askUser);

  async function callTool(name: string, input = {}, maySignIn = true): Promise<unknown> {
    const transport = new StreamableHTTPClientTransport(serverUrl, { authProvider });
    const client = new Client({ name: request.issuer, version: "1.0.0" });
    try {
      // The SDK's class and interface differ under exactOptionalPropertyTypes.
      await client.connect(transport as Transport);
      return (await client.callTool({ name, arguments: input })).content;
    } catch (error) {
      // The SDK fails the call that sent the user to sign in, and leaves the rest to us.
      const code = authProvider.takeCode();
      if (code === undefined || !maySignIn) throw error;
      await transport.finishAuth(code);
      return await callTool(name, input, false);
    } finally {
      await client.close();
    }
  }
  return { callTool };
}
