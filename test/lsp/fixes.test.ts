/** Quick fixes. A remedy knows its hint by the wording, so each has a case here. */
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { editor, span } from "./client.js";

const HEAD = `find x, total : int(1..3), p, q : bool, s : set of int(1..3), r : record {left : bool}
find f : function int(1..2) --> int(1..3), m : matrix indexed by [int(0..1)] of bool
find z : sequence (size 2) of int(1..3)
`;

/** `«a¦b»` is `a` before the fixes, and `b` after. `⏎` ends a line. */
const AFTER_HEAD = String.raw`
such that («totl¦total») > 1, «alDiff¦allDiff»(m), r[«lft¦left»]
find t : set («maxSise¦maxSize» 2) of bool
find t : «matrx¦matrix» indexed by [bool] of bool
«minimsing¦minimising» x
heuristic «statik¦static»
such that x «==¦=» 1 «&&¦/\» x «<>¦!=» 2 «or¦\/» x «^¦**» 2 «=<¦<=» x «mod¦%» 2
such that «not ¦!»p «and¦/\» q «||¦\/» x «div¦/» 2 = 1
such that p «//¦$» why
such that p«;¦,» q«;¦» find y : bool«;¦»
«subject to¦such that» p
«minimize¦minimising» x
such that p«¦,» $ why⏎  q
find y : «1..2 + 1¦int(1..2 + 1)», w : bool
such that «abs(x - 2)¦|x - 2|» = 1
such that 1 < x + 1«¦ /\ x + 1» <= total
such that «p¦toInt(p)» + x + «(x > 1)¦toInt((x > 1))» = 2
minimising sum i : int(0..1) . «m[i]¦toInt(m[i])»
such that m[«p¦toInt(p)»]
such that f«[1]¦(1)» = 2, m«(f(1))¦[f(1)]»
such that and([i > 1 | i «in¦<-» s]), and([j > 1 | j «in¦:» int(1..2)])
such that forAll «v¦(_, v)» in z . v > 1
such that p /* stays */ /\ q
such that x total
such that not x in s
such that nothingLikeIt
`;

const WHOLE = String.raw`
«language Essense 1.3¦language Essence 1.3»⏎find b : bool
«${"```"}essence¦»⏎find b : bool
language Essence 1.2⏎find p : partition («¦complete, »numParts 2) from bool, q : partition«¦ (complete)» from bool
given k : int(3..) letting C be «domain int(1..k)¦new type of size k» find c : matrix indexed by [int(1..4)] of C such that c[1] != c[2]
given k : int(3..) «¦letting CLabel be new type of size k⏎»find c : matrix indexed by [int(1..4)] of «int(1..k)¦CLabel» such that forAll i : «int(1 .. k)¦CLabel» . c[1] = i -> c[2] != i
given k : int(3..) letting C be domain int(1..k) given g : C find c : matrix indexed by [int(1..4)] of C such that c[1] != c[2]
given n : int(1..) letting C be domain int(1..n) find p : set (maxSize n) of sequence (injective, minSize 1) of C such that allDiff([x | r <- p, (_, x) <- r]), exists r in p . r(1) < r(2)«¦⏎such that forAll i : C . exists r in p . i in range(r)⏎»
`;

const casesOf = (text) => text.trim().split("\n");

test("each hint that says what to write has a fix, and a fix that would fail is not offered", async () => {
  const { open, ask, uriOf } = await editor({
    "data/p.essence": "given count : int letting E be new type enum {green} given e : E",
  });
  const actionsIn = (name, range, only) =>
    ask("codeAction", name, 0, 0, { range, context: { diagnostics: [], only } });
  const whole = { start: span(0, 0, 0).start, end: span(99, 0, 0).end };
  const cases = [
    ...casesOf(AFTER_HEAD).map((text) => ["p.essence", HEAD + text]),
    ...casesOf(WHOLE).map((text) => ["p.essence", text]),
    ["data/a.param", "letting «cuont¦count» be 1 letting e be «gren¦green»"],
    ["r.yaml", "rules:\n  - name: twice\n    match: ?a union ?a\n    «itno¦into»: ?a\n"],
  ];
  for (const [name, marked] of cases) {
    const version = (side) => marked.replace(/«(.*?)¦(.*?)»/g, side).replace(/⏎|\n/g, "\r\n");
    let text = version("$1");
    expect.soft(await open(name, text), text).not.toEqual([]);
    for (let action, left = 9; left-- && ([action] = await actionsIn(name, whole))[0];) {
      const document = TextDocument.create("", "", 0, text);
      text = TextDocument.applyEdits(document, action.edit.changes[uriOf(name)]);
      await open(name, text);
    }
    // A file of one line has no line ends to follow.
    const lineEnd = version("$1").includes("\r") ? "\r\n" : "\n";
    expect.soft(text).toBe(version("$2").replaceAll("\r\n", lineEnd));
  }

  const [diagnostic] = await open("p.essence", `${HEAD}such that totl = 1`);
  expect(await actionsIn("p.essence", span(3, 0, 0), ["quickfix"])).toMatchObject([
    { title: "Replace 'totl' with 'total'", kind: "quickfix", diagnostics: [diagnostic] },
  ]);
  expect(await actionsIn("p.essence", span(2, 0, 0))).toEqual([]);
  expect(await actionsIn("p.essence", span(3, 0, 0), ["source"])).toEqual([]);
});
