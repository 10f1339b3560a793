// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

export type { Lease, RegistrationLock } from "../registration-lock.js";
export type { Logger } from "./log.js";
export type { ResolveRequest } from "./request.js";
export { ResolveError, type ResolveErrorCode } from "./resolve-error.js";
export { DCRResolver, type DCRResolverOptions } from "./resolver.js";
export type { ResourceUpstream } from "./resource.js";
