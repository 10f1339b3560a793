// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { randomUUID } from "node:crypto";
import {
  type OAuthClientProvider,
  refreshAuthorization,
} from "@modelcontextprotocol/sdk/client/auth.js";
import { InvalidClientError } from "@modelcontextprotocol/sdk/server/auth/errors.js";
import type {
  OAuthClientInformationMixed,
  OAuthClientMetadata,
  OAuthTokens,
} from "@modelcontextprotocol/sdk/shared/auth.js";
import type { DCRCredentials } from "../../src/index.js";
import type { DCRResolver, ResolveRequest } from "../../src/runner/index.js";

/** Sends the user to the authorization URL, and returns the URL with which they come back. */
export type AskUser = (authorizationUrl: URL) => Promise<URL>;

/**
 * Gives the MCP SDK its client from a resolver. It has no `saveClientInformation`, so the SDK never
 * registers by itself. It holds one user's tokens, in memory.
 */
export class ResolverAuthProvider implements OAuthClientProvider {
  readonly #resolver: DCRResolver;
  readonly #request: ResolveRequest;
  readonly #askUser: AskUser;
  #client: DCRCredentials | undefined;
  #tokens: OAuthTokens | undefined;
  #codeVerifier = "";
  #code: string | undefined;

  constructor(resolver: DCRResolver, request: ResolveRequest, askUser: AskUser) {
    this.#resolver = resolver;
    this.#request = request;
    this.#askUser = askUser;
  }

  get redirectUrl(): string {
    return this.#request.redirectUri;
  }

  get clientMetadata(): OAuthClientMetadata {
    return { redirect_uris: [this.redirectUrl] };
  }

  async clientInformation(): Promise<OAuthClientInformationMixed> {
    const client = await this.#resolver.resolve(this.#request);
    // Tokens belong to the client that got them.
    if (client.clientId !== this.#client?.clientId) this.#tokens = undefined;
    this.#client = client;
    const { clientId, clientSecret, tokenEndpointAuthMethod: method } = client;
    return {
      client_id: clientId,
      ...(clientSecret === undefined ? {} : { client_secret: clientSecret }),
      ...(method === undefined ? {} : { token_endpoint_auth_method: method }),
      // With this, the SDK refuses to show the secret to any other authorization server.
      issuer: this.#request.upstreamIssuer,
    };
  }

  /** The SDK calls this with "all" after `invalid_client`, and then starts again. */
  async invalidateCredentials(what: string): Promise<void> {
    if (what === "tokens") this.#tokens = undefined;
    const refused = this.#client;
    if (refused === undefined || (what !== "all" && what !== "client")) return;
    // If a renewal has only changed the secret, the client and its tokens are still good.
    const stored = await this.#resolver.resolve(this.#request);
    if (stored.clientSecret === refused.clientSecret)
      await this.#resolver.resolve({ ...this.#request, rejectedClientId: refused.clientId });
  }

  async redirectToAuthorization(url: URL): Promise<void> {
    await this.#assertClientIsKnown();
    const answer = (await this.#askUser(url)).searchParams;
    if (answer.get("state") !== url.searchParams.get("state"))
      throw new Error("The answer belongs to another sign-in");
    // RFC 9207 compares the text exactly, so this needs the issuer as the server wrote it.
    if (answer.has("iss") && answer.get("iss") !== this.#client?.serverIssuer)
      throw new Error("The answer comes from another authorization server");
    this.#code = answer.get("code") ?? undefined;
    if (this.#code === undefined) throw new Error("The user or the server refused the sign-in");
  }

  /** The code of a sign-in that has just ended, once. */
  takeCode(): string | undefined {
    const code = this.#code;
    this.#code = undefined;
    return code;
  }

  /**
   * A server that has forgotten the client shows the user an error page, and never calls back.
   * Its token endpoint tells us instead: it checks the client before the made-up refresh token.
   */
  async #assertClientIsKnown(): Promise<void> {
    const clientInformation = await this.clientInformation();
    const { authorizationEndpoint, tokenEndpoint } = this.#client as DCRCredentials;
    const { upstreamIssuer: issuer } = this.#request;
    const metadata = {
      issuer,
      authorization_endpoint: authorizationEndpoint,
      token_endpoint: tokenEndpoint,
      response_types_supported: ["code"],
    };
    try {
      await refreshAuthorization(issuer, {
        metadata,
        clientInformation,
        refreshToken: randomUUID(),
      });
    } catch (error) {
      if (error instanceof InvalidClientError) throw error;
    }
  }

  state(): string {
    return randomUUID();
  }

  tokens(): OAuthTokens | undefined {
    return this.#tokens;
  }

  saveTokens(tokens: OAuthTokens): void {
    this.#tokens = tokens;
  }

  codeVerifier(): string {
    return this.#codeVerifier;
  }

  saveCodeVerifier(codeVerifier: string): void {
    this.#codeVerifier = codeVerifier;
  }
}
