// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { escapePattern } from "../core/patterns.js";
import type { Cue } from "./cues.js";

const BREAK = String.raw`(?:[ \t]*(?:\r?\n|(?:\\{1,8}r)?\\{1,8}n)[ \t]*)`;
const KEY_HEADER = String.raw`(?:Proc-Type|DEK-Info|Version|Comment|Charset): [^\r\n\\]*`;
const BASE64_LINE = String.raw`[A-Za-z\d+/=]+(?=${BREAK}|["']|$)`;

/**
 * All between the two lines of dashes. Without the second, as in text that was cut short, it is the
 * lines of base64 after the first.
 */
const KEY_BLOCK = String.raw`[A-Z\d ]{0,24}PRIVATE KEY(?: BLOCK)?-----(?:\s|\\{1,8}[rn])*((?=[\s\S]{0,200}?[A-Za-z\d+/]{16})(?:(?!-----BEGIN)[\s\S]){8,16000}?(?=(?:\s|\\{1,8}[rn]){0,80}-----END)|(?:${KEY_HEADER}${BREAK}+){0,4}[A-Za-z\d+/=]{16,}(?:${BREAK}${BASE64_LINE}){0,100000})`;

/** What each kind of token starts with, and what follows. Of a group, only that is masked. */
const SHAPES: readonly (readonly [kind: string, prefixes: string, rest: string])[] = [
  ["Private key", "-----BEGIN", KEY_BLOCK],
  ["age", "AGE-SECRET-KEY-1", "[A-Z\\d]{58}"],
  ["JWT and JWE", "eyJ", "[\\w-]{10,}\\.[\\w-]*\\.[\\w-]{8,}(?:\\.[\\w-]+\\.[\\w-]+)?"],
  ["1Password", "ops_eyJ", "[\\w+/=-]{40,}"],
  ["AWS", "AKIA ASIA", "[A-Z\\d]{16}\\b"],
  ["Atlassian", "ATATT3 ATCTT3", "[\\w=-]{40,}"],
  ["Databricks", "dapi", "[a-f\\d]{32}(?:-\\d)?\\b"],
  ["DigitalOcean", "dop_v1_ doo_v1_ dor_v1_", "[A-Za-z\\d]{40,}"],
  ["Discord", "discord.com/api/webhooks/ discordapp.com/api/webhooks/", "\\d+/([\\w-]{20,})"],
  ["Docker Hub", "dckr_pat_ dckr_oat_", "[\\w-]{20,}"],
  ["Doppler", "dp.pt. dp.st. dp.sa. dp.ct.", "[\\w.-]{40,}"],
  ["GitHub", "ghp_ gho_ ghu_ ghs_ ghr_", "[A-Za-z\\d]{30,}"],
  ["GitHub", "github_pat_", "\\w{40,}"],
  ["GitLab", "glpat- gldt- glrt- glptt- glcbt- gloas-", "[\\w-]{20,}(?:\\.\\w+)*"],
  ["Google", "AIza", "[\\w-]{35,}"],
  ["Google", "ya29. GOCSPX-", "[\\w-][\\w.-]{18,}[\\w-]"],
  ["Grafana", "glsa_ glc_", "[\\w+/=]{32,}"],
  ["Groq and xAI", "gsk_ xai-", "[A-Za-z\\d]{48,}"],
  ["HashiCorp Vault", "hvs. hvb. hvr.", "[\\w-]{24,}"],
  ["Hugging Face", "hf_", "[A-Za-z\\d]{34,}"],
  ["Linear", "lin_api_ lin_oauth_", "[A-Za-z\\d]{32,}"],
  ["Notion", "ntn_", "[A-Za-z\\d]{40,}"],
  ["npm", "npm_", "[A-Za-z\\d]{36,}"],
  ["OpenAI and Anthropic", "sk-proj- sk-svcacct- sk-admin- sk-ant- sk-or-v1-", "[\\w-]{20,}"],
  ["OpenAI", "sk-", "[A-Za-z\\d]{32,}"],
  ["Postman", "PMAK-", "[A-Za-z\\d-]{40,}"],
  ["PyPI", "pypi-AgE", "[\\w-]{40,}"],
  ["SendGrid", "SG.", "[\\w-]{16,}\\.[\\w-]{16,}"],
  ["Sentry", "sntrys_ sntryu_", "[\\w+/=]{40,}"],
  ["Shopify", "shpat_ shpca_ shppa_ shpss_", "[A-Za-z\\d]{32,}"],
  ["Slack", "xoxa- xoxb- xoxc- xoxe- xoxp- xoxr- xoxs- xapp-", "\\d[\\w-]{16,}"],
  ["Slack", "hooks.slack.com/", "(?:services|workflows|triggers)/(?:\\w+/){2,3}(\\w{16,})"],
  ["Square", "sq0atp- sq0csp-", "[\\w-]{22,}"],
  ["Stripe", "sk_live_ sk_test_ rk_live_ rk_test_ whsec_", "[A-Za-z\\d][A-Za-z\\d+/=]{15,}"],
  ["Supabase", "sbp_ sb_secret_", "(?=[\\w-]{0,40}\\d)[\\w-]{30,}"],
  ["Telegram", ":AA", "(?<=\\d{8}:AA)[\\w-]{32,}"],
];

/** Tokens that need no name. One that starts within a word is a coincidence in other data. */
export function shapeCues(): Cue[] {
  return SHAPES.map(([, words, rest]) => {
    const prefixes = words.split(" ");
    const boundary = /^\w/.test(words) ? "(?<![A-Za-z\\d])" : "";
    const pattern = new RegExp(
      `${boundary}(?:${prefixes.map(escapePattern).join("|")})${rest}`,
      "y",
    );
    return { starts: prefixes, pattern, isToken: true };
  });
}
