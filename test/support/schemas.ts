// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export const text = { type: "string" };
export const number = { type: "number" };
export const secret = { type: "string", "x-secret": true };
export const date = { type: "string", format: "date-time", tsType: "Date" };
export const uri = { type: "string", format: "uri" };

export const DRAFT_04 = "http://json-schema.org/draft-04/schema#";
export const DRAFT_06 = "http://json-schema.org/draft-06/schema#";
export const DRAFT_07 = "http://json-schema.org/draft-07/schema#";
export const DRAFT_2019 = "https://json-schema.org/draft/2019-09/schema";

export const open = (properties, more = {}) => ({ type: "object", properties, ...more });
export const closed = (properties, more = {}) =>
  open(properties, { additionalProperties: false, ...more });
export const mapOf = (values, more = {}) => ({
  type: "object",
  additionalProperties: values,
  ...more,
});
export const listOf = (items, more = {}) => ({ type: "array", items, ...more });
export const ref = (name) => ({ $ref: `#/$defs/${name}` });

/** An object with `count` members, each named and made from its index. */
export const numbered = (count, prefix, make) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${prefix}${index}`, make(index)]),
  );

export const password = { type: "string", format: "password" };
export const component = (name) => ({ $ref: `#/components/schemas/${name}` });
export const description = (schemas, more = {}) => ({
  openapi: "3.0.3",
  info: { title: "Shop", version: "1" },
  paths: {},
  components: { schemas },
  ...more,
});
/** The `paths` of a description with one operation that takes `schema`. */
export const posting = (schema) => ({
  "/login": { post: { requestBody: { content: { "application/json": { schema } } } } },
});
