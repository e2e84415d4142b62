// Types for the checker alone. "api-schema" is generated from the server's OpenAPI description by `make lint`.

type Children = import("preact").ComponentChildren;

/** The attributes of the element that a selector such as "div.card" makes. */
type AttributesOf<Selector extends string> = Selector extends `${infer Tag}.${string}`
  ? AttributesOf<Tag>
  : Selector extends keyof import("preact").JSX.IntrinsicElements
    ? import("preact").JSX.IntrinsicElements[Selector] & { [data: `data-${string}`]: string | undefined }
    : never;

declare namespace Api {
  type Paths = import("api-schema").paths;
  type Method = "get" | "post" | "put" | "patch" | "delete";

  /** The paths that take this method. */
  type Path<M extends Method> = { [P in keyof Paths]: Paths[P] extends Record<M, object> ? P : never }[keyof Paths];
  /** The same for one project, as what follows "/api/projects/{id}". */
  type ProjectPath<M extends Method> = Suffix<Path<M>>;
  type Suffix<P> = P extends InProject<infer Rest> ? Rest : never;
  type InProject<Rest extends string> = `/api/projects/{id}${Rest}`;

  type Operation<M extends Method, P> = Paths[P & keyof Paths][M];
  type Parameters<M extends Method, P, In extends string> =
    Operation<M, P> extends { parameters: { [_ in In]?: infer Values } } ? NonNullable<Values> : never;
  type Body<M extends Method, P> =
    Operation<M, P> extends { requestBody: { content: infer Content } }
      ? Content extends { "application/json": infer Json }
        ? Json
        : FormData
      : undefined;
  type Reply<M extends Method, P> =
    Operation<M, P> extends { responses: infer Responses }
      ? Responses[keyof Responses & (200 | 201 | 202)] extends { content: { "application/json": infer Json } }
        ? Complete<Json>
        : never
      : never;

  /** The schema calls a key optional if it has a default, but the server sends every key. */
  type Complete<T> = T extends object ? { [K in keyof T]-?: K extends "tables" ? Tables<T[K]> : Complete<T[K]> } : T;
  type Tables<T> = { [Name in TableName]?: Complete<T[keyof T]> };

  type ProjectQuery<M extends Method, Rest extends string> = Omit<Parameters<M, InProject<Rest>, "query">, "revision">;
  type ProjectBody<M extends Method, Rest extends string> = Body<M, InProject<Rest>>;
  type ProjectReply<M extends Method, Rest extends string> = Reply<M, InProject<Rest>>;

  // These go by route and key, so the names of the server's classes do not matter.
  type Refusal = Paths["/api/projects"]["get"]["responses"]["4XX"]["content"]["application/json"];
  type ProjectList = Reply<"get", "/api/projects">;
  type Project = ProjectReply<"get", "">;
  type Settings = Project["settings"];
  type Problem = Project["problems"][number];
  type Doubt = Project["doubts"][number];
  type TableName = NonNullable<ProjectQuery<"post", "/files">["table"]>;
  type GridName = Parameters<"put", InProject<"/tables/{table}">, "path">["table"];
  type Table = NonNullable<Project["tables"]["routes"]>;
  type Grid = ProjectBody<"put", "/tables/{table}">;
  type FilePreview = NonNullable<ProjectReply<"post", "/file-preview">>;
  type UploadMode = NonNullable<ProjectQuery<"post", "/files">["mode"]>;
  type Job = NonNullable<ProjectReply<"get", "/job">>;
  type JobKind = NonNullable<ProjectBody<"post", "/job">["kind"]>;
  type Proposal = NonNullable<ProjectReply<"get", "/proposal">>;
  type Board = ProjectReply<"get", "/board">;
  type Lane = Board["routes"][number];
  type Group = Lane["groups"][number];
  type Party = Group["parties"][number];
  type Call = Board["to_tell"]["calls"][number];
  type PartyDetail = ProjectReply<"get", "/party">;
  type Member = PartyDetail["members"][number];
  type Move = PartyDetail["options"][number];
  type Destination = Partial<Pick<Move, "group" | "route" | "start">>;
  type GroupDetail = ProjectReply<"get", "/group">;
  type Booking = Member["booking"];
  type BookingForm = ProjectReply<"get", "/booking-form">;
  type Choice = NonNullable<ProjectQuery<"get", "/search">["choice"]>;
  type Match = ProjectReply<"get", "/search">["first"][number];
  type Day = ProjectReply<"get", "/overview">["days"][number];
  type Timeline = ProjectReply<"get", "/timeline">;
  type Track = Timeline["guides"][number];
  type ManifestColumn = ProjectReply<"get", "/manifest-columns">[number];
}
