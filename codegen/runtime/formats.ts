// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { fullFormats } from "ajv-formats/dist/formats.js";
import { isCanonicalTimestamp } from "./timestamps.js";

const dateTime = fullFormats["date-time"] as { validate(text: string): boolean };

/** The formats of ajv-formats, with a short cut for the timestamps that the codec itself writes. */
export const formats: object = {
  ...fullFormats,
  "date-time": {
    validate: (text: string): boolean => isCanonicalTimestamp(text) || dateTime.validate(text),
  },
};
