// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export { assertValid, type DecodeOptions, fromText, isValid, type Rules, toText } from "./codec.js";
export {
  isBase64,
  isDateTime,
  isFullDate,
  isFullTime,
  isInt32,
  isInt64,
  isIsoDateTime,
  isIsoTime,
  isRegExp,
  isUri,
} from "./formats.js";
export type { ConvertDate } from "./json-form.js";
export { isMultipleOf } from "./multiples.js";
export { listOutline, type Outline, objectOutline } from "./outlines.js";
export type { Run } from "./run.js";
export { type DatesOrText, type StandardSchema, toSchema } from "./standard-schema.js";
export { textLength } from "./text-length.js";
export { judgeUnion, matchUnion } from "./unions.js";
