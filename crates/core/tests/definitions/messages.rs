//! Every kind of fault in a definition, beside what the user reads.

use lockstep_core::{Definition, Diagnostic, Handout};

const POSTFIX: &[&str] = &[
    "Valuations\n  𝒞⟦N⟧ = push (Int ↦ Value 𝒩⟦N⟧)",
    "Valuations\n  C[[N]] = push N[[N]]",
    "Valuations\n  𝒞⟦N⟧ = push (Value ↦ Result (Int ↦ Value N))",
    "Valuations\n  𝒞⟦pop⟧ = top",
    "Valuations\n  𝒞⟦pop⟧ = errorStack",
    "Valuations\n  𝒞⟦pop⟧ = λs . pop",
    "Valuations\n  𝒞⟦pop⟧ = λs . pop s s",
    "Valuations\n  𝒞⟦pop⟧ = λs . pop pop s",
    "Valuations\n  𝒞⟦pop⟧ = pop ∘ top",
    "Valuations\n  𝒞⟦pop⟧ = psuh errorResult",
    "Valuations\n  𝒞⟦pop⟧ = swap",
    "Valuations\n  𝒞⟦pop⟧ = λs . if top s then s else s fi",
    "Valuations\n  𝒞⟦pop⟧ = λs . if s = s then s else s fi",
    "Valuations\n  𝒞⟦pop⟧ = λs . if ⟦3⟧ > 0 then s else s fi",
    "Valuations\n  𝒞⟦pop⟧ = λs . if true then s else s",
    "Valuations\n  𝒞⟦pop⟧ = λs . matching (top s) ▷ (Int ↦ Value i) ‖ s endmatching",
    "Valuations\n  𝒞⟦pop⟧ = λs . matching s ▷ else s",
    "Valuations\n  𝒞⟦pop⟧ = push (Int ↦ Result 3)",
    "Valuations\n  𝒞⟦pop⟧ = 𝒬⟦Q⟧",
    "Valuations\n  𝒞⟦(Q)⟧ = 𝒞⟦Q⟧",
    "Valuations\n  𝒳⟦pop⟧ = pop",
    "Valuations\n  𝒞⟦nip⟧ = pop",
    "Valuations\n  𝒜⟦lt⟧ = <Int",
    "Valuations\n  𝒞⟦pop⟧ = pop\n  𝒞⟦pop⟧ = pop",
    "Valuations\n  𝒞⟦pop⟧ = pop #drops one",
    "Syntax\n  C ::= … | nip",
    "Syntax\n  C ::= … | (twice C)\nValuations\n  𝒞⟦(twice N)⟧ = 𝒞⟦N⟧",
    "Syntax\n  C ::= … | (twice C)\nValuations\n  𝒞⟦(twice C)⟧ = 𝒬⟦C C⟧",
    "Syntax\n  C ::= … | (loop C)\nValuations\n  𝒞⟦(loop C)⟧ = 𝒞⟦(loop C)⟧ ∘ 𝒞⟦C⟧",
    "Syntax\n  C ::= … | a | b\nValuations\n  𝒞⟦a⟧ = 𝒬⟦1 b⟧\n  𝒞⟦b⟧ = 𝒞⟦a⟧",
    "Syntax\n  C ::= … | (do C)\nFunctions\n  run : Command → StackTransform = 𝒞\nValuations\n  𝒞⟦(do C)⟧ = run C",
    "Syntax\n  C ::= … | (do C C)\nValuations\n  𝒞⟦(do C C)⟧ = 𝒞⟦C⟧",
    "Syntax\n  C ::= … | (do X)",
    "Syntax\n  C ::= … | do C",
    "Syntax\n  C ::= … | (do Q N)",
    "Domains\n  Value = Int + Bool",
    "Domains\n  Value = … + (Int × Int)",
    "Domains\n  Pair = … + Int",
    "Domains\n  Loop = Loop → Int",
    "Functions\n  second : Stack → Reslut = top",
    "Functions\n  second = top",
    "Rules\n  ⟨pop . Q, S⟩ ⇒ ⟨Q, S⟩ [pop]",
    "Rules\n  [pop] <pop . Q, V . S> => <Q, S>",
    "Rules\n  [pop] ⟨pop . Q, S⟩ ⇒ ⟨Q, V . S⟩",
    "Rules\n  [pop] ⟨pop . Q, S⟩ ⇒ ⟨Q, add . S⟩",
    "Rules\n  [pop] ⟨pop . Q, S, N⟩ ⇒ ⟨Q, S⟩",
    "Rules\n  [pop] ⟨ppo . Q, S⟩ ⇒ ⟨Q, S⟩",
    "Rules\n  [pop] ⟨pop . Q, S₁ @ S₂⟩ ⇒ ⟨Q, S₁⟩",
    "Rules\n  [pop] ⟨pop . Q, N . S⟩ ⇒ ⟨Q, S⟩ where N + 1",
    "Rules\n  [pop] ⟨pop . Q, S⟩ ⇒ ⟨Q, S⟩ where",
    "Rules\n  none\n  final ⟨[], S⟩ ⇒ 0",
    "Syntax\n  I ∈ Identifier\nRules\n  [pop] ⟨pop . Q, X . S⟩ ⇒ ⟨Q, S⟩",
    "Lemmas\n  [same] 𝒞⟦pop⟧ = top",
];

const WHOLE: &[&str] = &[
    "",
    "(postfix 0 1)",
    "extends postfx",
    "format 2\nextends postfix",
    "Syntax\n  C ::= … | nip\nextends postfix",
    "Sintax\n  E ∈ Expression ::= zero",
    "Syntax\n  E ∈ Expression ::= zero",
    "Syntax\n  E ∈ Expression ::= zero\nValuations\n  ℰ : Expression → Bool → Int\n  ℰ⟦zero⟧ = λb . 0",
    "Syntax\n  E ∈ Expression ::= zero\nValuations\n  ℰ : Expression → Int\n  ℰ⟦zero⟧ = 0\nRules\n  [stay] E ⇒ E",
];

fn shown(text: &str, error: &Diagnostic) -> String {
    let mut marked = text.to_owned();
    if let Some(span) = error.span {
        marked.insert(span.range().end, '»');
        marked.insert(span.range().start, '«');
    }
    format!("{}\n→ {error}\n\n", marked.trim_start_matches("extends postfix\n"))
}

#[test]
fn faults_in_a_definition() {
    let extensions = POSTFIX.iter().map(|lines| format!("extends postfix\n{lines}"));
    let texts = extensions.chain(WHOLE.iter().map(|text| text.to_string()));
    let refusal = |text: String| shown(&text, &Definition::read(&text).expect_err(&text));
    insta::assert_snapshot!(texts.map(refusal).collect::<String>());
}

#[test]
fn answers_that_change_the_handout() {
    let rule = "Rules\n  [nip] ⟨nip . Q, V₁ . V₂ . S⟩ ⇒ ⟨Q, V₁ . S⟩\n";
    let task = format!("extends postfix\nSyntax\n  C ::= … | nip\n{rule}");
    let answer = format!("{task}Valuations\n  𝒞⟦nip⟧ = pop");
    let handout = Handout::read(&task).unwrap();
    assert_eq!(handout.admits(&crate::read(&answer)), Ok(()));
    let changed = [
        answer.replace("⟨Q, V₁ . S⟩", "⟨Q, V₂ . S⟩"),
        answer.replace(rule, "Rules\n  none\n"),
        answer.replace(rule, &format!("{rule}  [more] ⟨nip . Q, V . S⟩ ⇒ ⟨Q, S⟩\n")),
        answer.replace("… | nip", "N | nip"),
        "extends postfix".into(),
    ];
    let refusal = |text: &String| shown(text, &handout.admits(&crate::read(text)).unwrap_err());
    insta::assert_snapshot!(changed.iter().map(refusal).collect::<String>());
}
