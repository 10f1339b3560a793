#!/usr/bin/env node
// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { runCommand } from "./command/main.js";

process.exitCode = await runCommand(process.argv.slice(2));
