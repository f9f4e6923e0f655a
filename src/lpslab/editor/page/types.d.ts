// What the server sends, and what the page's modules share.

type Point = [number, number];
/** Keys and entries from the top of the slab file, such as ["column", 2, "at"]. */
type KeyPath = (string | number)[];
// biome-ignore lint/suspicious/noExplicitAny: a file that is being typed may hold anything.
type Toml = any;
type Table = Record<string, Toml>;
/** An action of the server's changes.py, with its arguments. */
type Change = { do: string } & Table;

interface Part {
  /** "kind/entry/label", as in "column/0/B2". */
  id: string;
  form: "polygon" | "rectangle" | "circle" | "line" | "spot" | "cell";
  points: Point[];
  at: Point | null;
  edges: string[];
}

type UnitName = "length" | "force" | "line" | "area" | "moment" | "capacity";

interface Slab {
  table: Table;
  units: Record<UnitName, string> & { metres: number };
  parts: Part[];
  /** The first and the last line of each "kind/entry". */
  lines: Record<string, [number, number]>;
}

interface Fault {
  message: string;
  line?: number;
  entry?: string;
  key?: string | null;
}

interface Bracket {
  lower: number;
  upper: number;
  /** The bounds as text, rounded outward. */
  load_factor: string;
  gap: string;
  under?: string;
}

interface Result extends Bracket {
  verdict: "carries" | "fails" | "undecided";
  overall: "passes" | "fails" | "undecided" | "bending only" | null;
  if_held_down: boolean;
  headline: string;
  table: string[][];
  figures: string[][];
  notes: string[];
  warnings: string[];
  combinations: string[];
  places?: Record<string, { at: Point; where: string }>;
}

interface Surface {
  x: number[];
  y: number[];
  w: number[];
  triangles: number[];
  wheels: Point[][];
}

interface Field {
  corner: Point;
  step: number;
  width: number;
  height: number;
  /** The first is shaded, and all are read under the pointer. */
  columns: { name: string; unit: string; values: (number | null)[] }[];
}

interface Mark {
  at: Point;
  label: string;
  text: string;
  value?: number;
  lines?: Point[][];
}

interface Layer {
  name: string;
  caption: string;
  remark?: string;
  assumptions?: string[];
  /** Those of the user's own pattern. */
  parts?: { at: Point; label: string }[];
  surface?: Surface;
  field?: Field;
  folds?: { ends: Point[]; rotation: number; moment: number }[];
  marks?: Mark[];
}

type ServerEvent =
  | { event: "started"; run: string }
  | { event: "valid"; warnings: string[] }
  | ({ event: "progress" } & Bracket)
  | ({ event: "result" } & Result)
  | ({ event: "layer" } & Layer)
  | ({ event: "fault" } & Fault)
  | { event: "trial"; triangles: number }
  | { event: "design"; text: string; summary: string }
  | { event: "done" };

interface Opened {
  name: string;
  path: string;
  text: string | null;
  revision: string;
  version: string;
  templates: Record<string, string>;
  blanks: Record<string, string>;
  choices: Record<"code" | "units" | "vehicle", string[]>;
}

interface Replies {
  open: Opened;
  revision: { revision: string };
  /** The revision is null if the file had changed on disk, and so was not saved. */
  save: { revision: string | null };
  describe: { slab: Slab };
  change: { text: string; slab: Slab; selection: string[] | null };
  measure: { lengths: number[] };
  layer: Layer;
  export: { ending: string; data: string };
  import: { text: string | null; account: string; picture: string | false };
}

interface Notice {
  text: string;
  actions?: Record<string, () => void>;
}
