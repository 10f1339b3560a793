-- SPDX-FileCopyrightText: 2026 The credgen authors
-- SPDX-License-Identifier: Apache-2.0

-- A dump of format version 1. Never change it: every later release must open these rows.
-- The key is 32 bytes of 0x01.
CREATE TABLE credgen_format (version INTEGER NOT NULL);
CREATE TABLE credgen_entries (name TEXT PRIMARY KEY NOT NULL, value TEXT NOT NULL, expires_at INTEGER);
CREATE INDEX credgen_expiry ON credgen_entries (expires_at) WHERE expires_at IS NOT NULL;
INSERT INTO credgen_format VALUES (1);
INSERT INTO credgen_entries VALUES ('dcr:{0f04f826c522b76e1d8783f8630f4ae9a8c3df073a441a036615e080ea0ebfbe}', 'v1.sealed.fb3e237888f05c0e.h7EQjWm0s0Vi3KLtbXS112yJov2QHNcrkDjUKo87hGedPbs/Ngsup1v5Qfjci82x6JvBa3xNyKOR2KBPrBi8tGJkTiTk3RKcTsBM1nS3XCy8EC5JZArmtD8qHLYGsTQvtlonwS0sebPXhXdYEgxkJ0j1nIEx9PgWZeRLiu6B/AND+n74TNAW6nvZFAWaHRmI+G1s4NMaZYuhaOlJZ1owm36xWrbrd6y02RD6jo+B0sh1xMmqGkTaa5QdM7GcKCpvwQk3NV4YzkV3Lyp8lOwzRYjnAOFuHhY6NNmU+JknoHp+2SGwSaR9RQWvLlXGe28t8cXpFy1CuoFN1gnUux4jnGfjFpKDYWA4Hs4HrLvx+L6VRrvd6Do7TunDkcGr5uNZla0XeohBGQtUhD2qAd/wI+a2t6MaoIW5kb0kY6kETBon/zwql3f1sHqptPT21pa35m1lYLzXi0/IDEOb6yT+W4F8zgkAMb16OskK31/H2ck8iLk4LEUZIrjfAoYJdaLwohh2Swpn8WQG91CRVg6/liDLLFg2CLeKytHgUNt16Q==', 32472144000000);
INSERT INTO credgen_entries VALUES ('dcr:{8f16e7bf98475d5c2f2e5bc7a9b2777d7f778ea06d34a0ba05cf470882c0c65f}', 'v1.sealed.fb3e237888f05c0e.bhwhlgOE/xWRaLvDZE/nZ2FgbU+7B/Kce7wlCDv+5m/CFpAXqFzR5BRK/9pnz3uagtKrH8l3sEr/dp9xAbxQZMyJGgOqJ9HxUFzMfEeX64V6Ulx4tBin35zJZPYUTGhqO1BvQWlMc8hRrwjunYsOz3SeoF6oMKuST9OfbvukoNzYfwsF94MgSNp5IsKCrx7UxEWi+mut8wvAwk+BRkuxwm8EK6K712tnRnglCq+6Si5UhpIu6Np9BetUkOQvm+aAA+WNJYkBHIQfcNB74/zeKRXLCvHIPnwLYY+BPtrtcTtktfrej3FbVK17lva9n7Jk/pXw3t003NjqczPqYRQHmNUOoLikJy31wEN8adh4298I/r0lJLanwu0ZJzjzdq0LhEmTB5z4huiZlJjm33gVI72H4rlOR4/JzSIi0hKTrTNO7xNYMIxnc115TAgKtBIORRw5HXjujOntMVepg7vQlAQ421yHyoRyCvGCm6MFI+xr/s00E8Se/TxkCsU=', NULL);
INSERT INTO credgen_entries VALUES ('dcr:{536366fe3ca8e8154626a06a7f667cfdbbc486f6675d927d13e54106c6dbc9b7}', 'v1.plain.{"key":{"issuer":"plain","redirectUri":"https://app.example/é","scopesHash":"0000000000000000000000000000000000000000000000000000000000000000"},"clientId":"client-1","clientSecret":"LEAK-secret","authorizationEndpoint":"https://idp.example/authorize","tokenEndpoint":"https://idp.example/token","createdAt":"2026-01-01T00:00:00.000Z"}', NULL);
