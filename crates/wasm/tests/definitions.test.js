import assert from "node:assert/strict";
import { test } from "node:test";
import { check, definition, link, run } from "../../../target/npm/node.js";

const postfix = definition("postfix");
const reversed = postfix.replace("𝒬⟦Q⟧ ∘ 𝒞⟦C⟧", "𝒞⟦C⟧ ∘ 𝒬⟦Q⟧");

test("a built-in definition runs and passes the check", () => {
  assert.equal(run("(postfix 0 5 2 sub)", { definition: postfix }).answer, "3");
  const { ok, programs } = check(postfix, { programs: 200 });
  assert.deepEqual({ ok, programs }, { ok: true, programs: 200 });
});

test("a counterexample is one, also from a link", () => {
  const { ok, counterexample } = check(link("(postfix 0 1)", { definition: reversed }));
  assert.equal(ok, false);
  assert.equal(run(counterexample.program, { args: counterexample.args, definition: reversed }).agree, false);
});

test("a faulty definition is a result, and a wrong call throws", () => {
  assert.equal(check("extends postfix\nValuations\n  C[[pop]] = top").error.line, 3);
  assert.equal(check(definition("elm"), { handout: postfix }).verdict, "invalid");
  assert.throws(() => check(postfix, { program: 1 }), TypeError);
  assert.throws(() => definition("cobol"), TypeError);
});

test("the claims of format 2 are tested, and a false one has a counterexample", () => {
  const statuses = ({ claims }) => claims.map(({ status }) => status);
  assert.deepEqual(statuses(check(definition("stlc"), { programs: 100 })), ["tested", "tested"]);
  const broken = check(definition("stlc").replace("Γ ⊢ t : bool", "Γ ⊢ t : int"), { programs: 400 });
  assert.deepEqual(statuses(broken), ["tested", "refuted"]);
  assert.match(broken.claims[1].counterexample.e, /\+/);
  assert.equal(broken.claims[1].derivations[0].rule, "T-Add");
});
