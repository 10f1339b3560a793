// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

/** From text whose secrets stand in «», the text as it is logged and as it must come out. */
export function beforeAndAfter(text) {
  return [text.replace(/[«»]/g, ""), text.replace(/«[^»]*»/g, "[REDACTED]")];
}
