// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { createServer } from "node:http";

/** Prints the URL for the user to open, and waits on loopback for the browser to come back. */
export function askInBrowser(authorizationUrl: URL): Promise<URL> {
  const callback = new URL(String(authorizationUrl.searchParams.get("redirect_uri")));
  return new Promise((resolve, reject) => {
    const server = createServer((request, response) => {
      const url = URL.parse(String(request.url), callback.href);
      if (url?.pathname !== callback.pathname) return void response.writeHead(404).end();
      response.writeHead(200, { connection: "close" }).end("You can close this page.");
      server.close();
      resolve(url);
    });
    server.on("error", reject).listen(Number(callback.port), callback.hostname, () => {
      console.error(`Open this page to sign in: ${authorizationUrl}`);
    });
  });
}
