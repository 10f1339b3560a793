// SPDX-FileCopyrightText: 2026 The credgen authors
// SPDX-License-Identifier: Apache-2.0

import { describe, expect, it } from "vitest";
import { loadModel } from "../../../../codegen/load-model.js";
import { createGuard } from "../../../../codegen/runtime/index.js";
import { Diagnostics } from "../../../../codegen/support/diagnostics.js";
import { Project } from "../../../support/project.js";
import { component, description, listOf, open, password, text } from "../../../support/schemas.js";

const json = (schema) => ({ content: { "application/json": { schema } } });
const parameter = (name, where, schema = text, more = {}) => ({ name, in: where, schema, ...more });
const api = (paths, components = {}, more = {}) =>
  description(
    {},
    { paths, components: { schemas: { Note: open({ id: text }) }, ...components }, ...more },
  );

function load(document, { marks, files, ...options } = {}) {
  const project = new Project(
    { "api.json": document, "marks.json": marks ?? {}, ...files },
    { linkModules: false },
  );
  const diagnostics = new Diagnostics(false);
  const { roots, guardNames, notes } = loadModel(
    {
      schemas: [project.path("api.json")],
      out: "",
      marks: marks && project.path("marks.json"),
      ...options,
    },
    true,
    diagnostics,
    () => {},
  );
  return {
    ...guardNames,
    types: roots.map(({ name }) => name),
    notes: notes.map((note) => note.replace(`${project.root}/`, "")),
    problems: diagnostics.all.map(
      ({ entry, severity, message, mend }) => entry ?? `${severity}: ${message}. ${mend}`,
    ),
  };
}

const securitySchemes = {
  shop: { type: "apiKey", in: "header", name: "X-Shop-Access" },
  app: { type: "apiKey", in: "header", name: "X-App-Id" },
  maps: { type: "apiKey", in: "query", name: "key" },
  weather: { type: "apiKey", in: "query", name: "appid" },
  web: { type: "apiKey", in: "cookie", name: "sid" },
  user: { type: "http", scheme: "bearer" },
  machine: { type: "mutualTLS" },
};

describe("the guard learns", () => {
  it("the names of security schemes, and the run lists them", () => {
    expect(load(api({}, { securitySchemes }))).toMatchObject({
      secret: ["Authorization", "X-App-Id", "X-Shop-Access", "appid", "sid"],
      inUrls: ["key"],
      problems: [],
      notes: [
        "The guard also hides: header X-Shop-Access, X-App-Id, Authorization; key in URLs key; query key appid; cookie sid",
      ],
    });
  });

  it("what Swagger says, also without any schema", () => {
    const swagger = {
      swagger: "2.0",
      basePath: "/hooks",
      securityDefinitions: { shop: securitySchemes.shop },
      parameters: { Unused: { name: "ticket", in: "query", ...password } },
      paths: {
        "/{hook}": {
          get: {
            parameters: [{ name: "hook", in: "path", ...password }],
            responses: { 200: { headers: { "X-Next": password } } },
          },
        },
      },
    };
    expect(load(swagger)).toMatchObject({
      secret: ["X-Next", "X-Shop-Access", "hook", "ticket"],
      paths: ["/hooks/{secret}"],
      problems: [],
    });
  });

  it("marked parameters and headers, wherever the mark stands", () => {
    const parameters = [
      parameter("onItself", "query", text, { "x-secret": true }),
      parameter("inSchema", "header", password),
      parameter("inItems", "query", listOf(password)),
      parameter("inComponent", "cookie", component("Pin")),
      { name: "inContent", in: "query", ...json(password) },
      { $ref: "#/components/parameters/Shared", "x-secret": true },
      { $ref: "other.json" },
      parameter("filter", "query", open({ inObject: password })),
      parameter("harmless", "query", { ...text, writeOnly: true }, { "x-secret": false }),
      parameter("code", "query", password),
    ];
    const responses = { 200: { headers: { "X-Out": { $ref: "#/components/headers/Out" } } } };
    const callback = {
      "{$request.body#/url}": {
        post: { parameters: [parameter("inCallback", "header", password)] },
      },
    };
    const document = api(
      { "/a": { get: { parameters, responses, callbacks: { done: callback } } } },
      {
        schemas: { Pin: password },
        parameters: { Shared: parameter("onReference", "query") },
        headers: { Out: { schema: password } },
      },
    );
    const { secret, inUrls, problems } = load(document, {
      files: { "other.json": parameter("inFile", "query", password) },
    });
    expect(secret.join(" ")).toBe(
      "X-Out inCallback inComponent inContent inFile inItems inObject inSchema onItself onReference",
    );
    expect([inUrls, problems]).toEqual([["code"], []]);
  });

  it("marked segments of paths, and says where it cannot", () => {
    const item = {
      parameters: [parameter("id", "path", password), parameter("team", "path")],
      get: {},
    };
    const servers = [
      { url: "https://{host}" },
      { url: "https://shop.example/bot{bot}", variables: { bot: password } },
    ];
    const paths = { "/teams/{team}/invites/{id}.json": item, "/{id}": item };
    expect(load(api(paths, {}, { servers }))).toMatchObject({
      secret: ["bot"],
      notes: ["The guard also hides: path /bot{bot}, /teams/*/invites/{id}.json"],
      paths: ["/bot{secret}", "/teams/{}/invites/{secret}.json"],
      problems: [
        expect.stringContaining('warning: the guard cannot tell "/{id}" from other paths'),
      ],
    });
  });

  it("the secrets of inline and shared bodies", () => {
    const document = api(
      {
        "/a": { post: { requestBody: json(open({ phrase: password, note: component("Note") })) } },
      },
      { responses: { Issued: json(listOf(open({ label: text, value: password }))) } },
    );
    expect(load(document)).toMatchObject({
      types: ["Note"],
      secret: ["phrase"],
      owned: [{ secret: ["value"], others: ["label"] }],
      problems: [],
      notes: [
        "The guard also hides: member phrase, value",
        expect.stringMatching(/api.json#\/paths\/~1a\/post\/\S* and 1 more; --operations/),
      ],
    });
  });

  it("nothing more from a body that has a type, and says nothing of it", () => {
    const schema = open({ phrase: password });
    const post = {
      parameters: [{ $ref: "#/components/parameters/Id" }],
      requestBody: { content: { "application/json": { schema }, "text/xml": { schema } } },
      responses: { 200: json(component("Pin")) },
    };
    const shared = {
      schemas: { Pin: password },
      parameters: { Id: parameter("id", "path", password) },
    };
    expect(load(api({ "/a/{id}": { post } }, shared), { operations: true }).notes).toEqual([
      "The guard also hides: path /a/{id}",
    ]);
  });

  it("no less of a component that one body hides as a whole", () => {
    const body = json({ allOf: [component("Card")], "x-secret": true });
    const schemas = { Card: open({ holder: open({ cvc: password }) }) };
    expect(load(api({ "/a": { post: { requestBody: body } } }, { schemas })).secret).toEqual([
      "cvc",
    ]);
  });

  it("the rest, where a schema that gives no type is broken", () => {
    const loop = {
      allOf: [{ $ref: "#/paths/~1a/put/requestBody/content/application~1json/schema" }],
    };
    const broken = open({
      a: { $ref: "gone.json" },
      b: { type: 5, pattern: "a++" },
      pin: password,
    });
    const paths = {
      "/a": { post: { requestBody: json(broken) }, put: { requestBody: json(loop) } },
    };
    const { secret, problems, notes } = load(api(paths));
    expect([secret, problems]).toEqual([["pin"], []]);
    expect(notes.at(-1)).toMatch(
      /may lack marks from api.json:\d+:\d+ and 1 more: cannot resolve "gone.json"/,
    );
  });
});

describe("a marks file", () => {
  const login = {
    operationId: "auth/login",
    parameters: [parameter("ticket", "query"), parameter("page_token", "query")],
    requestBody: json(open({ phrase: text, client_secret: text })),
    responses: { 200: { headers: { "X-Session-Token": { schema: text } } } },
  };
  const document = api(
    {
      "/login": { post: login },
      "/reset/{token}": { get: { parameters: [parameter("token", "path")] } },
    },
    { securitySchemes: { app: securitySchemes.app } },
  );

  it("settles each warning with the entry that it gives", () => {
    const { problems } = load(document);
    expect(problems).toEqual([
      "auth/login.page_token",
      "AuthLoginBody.client_secret",
      "auth/login.X-Session-Token",
      "GetResetToken.token",
    ]);
    expect(load(document, { marks: { plain: problems } })).toMatchObject({
      problems: [],
      plain: ["X-Session-Token", "client_secret", "page_token", "token"],
    });
    expect(load(document, { marks: { secret: problems }, operations: true })).toMatchObject({
      problems: [],
      paths: ["/reset/{secret}"],
    });
  });

  it("names a body's member by its operation, and a security scheme by its key or header", () => {
    for (const scheme of ["securitySchemes.app", "securitySchemes.X-App-Id"]) {
      const marks = { secret: ["AuthLogin.ticket", "auth/login.phrase"], plain: [scheme] };
      const { secret, notes } = load(document, { marks });
      expect(secret).toEqual(["phrase", "ticket"]);
      expect(notes).toContain("Plain by its mark, although a security scheme: securitySchemes.app");
    }
  });

  it("is told the nearest parameter", () => {
    expect(load(document, { marks: { secret: ["auth/login.tiket"] } }).problems).toContainEqual(
      expect.stringMatching(/^error: .*The nearest is "auth\/login.ticket"/),
    );
  });

  it("settles a parameter of many operations at once", () => {
    const list = { get: { parameters: [parameter("page_token", "query")] } };
    const many = api({ "/a": list, "/b": list, "/c": list, "/d": list });
    expect(load(many).problems).toEqual(["*.page_token"]);
    expect(load(many, { marks: { plain: ["*.page_token"] } }).problems).toEqual([]);
  });
});

it("warns of a mark in an operation that has no effect", () => {
  const parameters = [parameter("a", "query", text, { "x-secert": true })];
  const requestBody = json({ propertes: { pin: { "x-secret": true } } });
  expect(load(api({ "/a": { put: { parameters, requestBody } } })).problems).toEqual([
    expect.stringMatching(/^warning: "x-secert" has no effect/),
    expect.stringMatching(/^warning: "propertes" is no JSON Schema keyword/),
  ]);
});

it("warns of a mark beside a body's schema", () => {
  const mark = { "x-secret": true };
  const requestBody = { ...json(text), ...mark };
  const responses = {
    200: { description: "", content: { "text/plain": { schema: text, ...mark } } },
  };
  const warning = expect.stringMatching(/^warning: a mark on a request, response or media type/);
  expect(load(api({ "/a": { put: { requestBody, responses } } })).problems).toEqual([
    warning,
    warning,
  ]);
});

it("warns of a secret that it cannot place", () => {
  const paths = { "/a/{id}": { get: { parameters: [parameter("ID", "path", password)] } } };
  const broken = { nameless: { type: "apiKey", in: "header" }, lost: { $ref: "gone.json" } };
  expect(load(api(paths, { securitySchemes: broken })).problems).toEqual([
    expect.stringContaining('"/a/{id}" has no segment "{ID}"'),
    expect.stringContaining("security scheme's key cannot be found"),
    expect.stringContaining("security scheme's key cannot be found"),
  ]);
});

describe("a guard with those names", () => {
  const parameters = [
    parameter("team", "path"),
    parameter("id", "path", password),
    parameter("user[pin]", "query", password),
    parameter("code", "cookie", password),
  ];
  const paths = { "/teams/{team}/invites/{id}": { get: { parameters } } };
  const guard = createGuard(load(api(paths, { securitySchemes })));

  it.each([
    "GET https://shop.example/v1/teams/KEEP/invites/LEAKa1?page=2 404",
    "GET /map?key=LEAKa1&appid=LEAKa2&city=KEEP",
    "GET /a?user[pin]=LEAKa1&city=KEEP",
    "GET /a?user%5Bpin%5D=LEAKa1&city=KEEP",
    "GET /KEEP HTTP/1.1\r\nx-shop-access: LEAKa1\r\nCookie: code=LEAKa2\r\n",
    '{"key":"KEEP","headers":{"x-shop-access":"LEAKa1"},"query":{"appid":"LEAKa2"}}',
  ])("masks %j", (line) => {
    expect(guard.scrubText(line)).not.toContain("LEAK");
    expect(guard.scrubText(line)).toContain("KEEP");
  });
});

describe("inline bodies", () => {
  const one = open({ id: text });
  const media = {
    "application/xml": { schema: one },
    "multipart/form-data": { schema: open({ file: text }) },
    "application/json": { schema: one },
    "image/png": { schema: { ...text, format: "binary" } },
  };
  const paths = {
    "/notes": {
      post: {
        operationId: "add_note",
        requestBody: { content: media },
        responses: {
          200: {},
          201: json(one),
          404: json(one),
          default: { $ref: "#/components/responses/problem" },
        },
      },
      get: { responses: { 200: json(listOf(one)) } },
    },
  };
  const responses = { problem: json(one) };
  const bodies = [
    "AddNoteBody",
    "AddNoteFormBody",
    "AddNoteResponse",
    "AddNote404Response",
    "ProblemResponse",
  ];

  it("are types on request, unless they only name a component", () => {
    const document = api(
      { ...paths, "/b": { put: { requestBody: json(component("Note")) } } },
      { responses },
    );
    expect(load(document).types).toEqual(["Note"]);
    expect(load(document, { operations: true }).types).toEqual([
      "Note",
      "GetNotesResponse",
      ...bodies,
    ]);
  });

  it("are types by default if there are no components", () => {
    const document = api(paths, { schemas: {}, responses });
    expect(load(document)).toMatchObject({
      types: ["Api", "GetNotesResponse", ...bodies],
      problems: [],
    });
    expect(load(document, { operations: true }).types).toEqual(["GetNotesResponse", ...bodies]);
    expect(load(document, { name: "Shop" })).toMatchObject({
      types: ["Shop"],
      problems: [expect.stringContaining("Pass --operations")],
    });
  });
});
